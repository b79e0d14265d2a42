/* Rows of a tile that pass between two ranks. Shared by host and kernels. */
#pragma once

/* In a message it is the tile's two stamps, and then the chosen planes of each chosen row. */
typedef struct {
    int position, rows; /* a bit for each row */
    int rows_before;    /* in the message's shipments before it */
    int rank;
} Shipment;

enum { SHIPPED_STAMPS = 2 };
