/* Shared by host and kernels. */
#pragma once

/* Each row of a picture is measured in this many blocks, side by side. */
enum { ROW_BLOCKS = 16 };

/* The fit of one picture's bands. */
typedef struct {
    int is_blank; /* first, so that other kernels can take this struct as a flag */
    int edges, has_bands;
    float
        depths[ROW_BLOCKS]; /* how strong the bands are in each block, since a lamp may light only a part of the room */
    float residuals[ROW_BLOCKS];
} BandFit;
