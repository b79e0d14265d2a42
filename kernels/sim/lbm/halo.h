/* The layout of a halo exchange's messages. Shared by host and kernels. */
#pragma once

/* Some rows of one tile. A message holds the tile's two header stamps, and then the chosen planes of each chosen
 * row. */
typedef struct {
    int slot, rows;  /* the tile's pool slot, and a bit for each row */
    int rows_before; /* the count of rows in the entries before this one */
    int rank;
} HaloEntry;

enum { HALO_STAMPS = 2 };
