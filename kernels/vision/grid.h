/* How the planes of one pyramid level lie in memory. Shared by host and kernels. */
#pragma once

/* Cells around each plane that may be read and are never written, so they hold zero. */
enum { MARGIN_COLUMNS = 16, MARGIN_ROWS = 3 };

typedef struct {
    int width, height;
    int pitch, plane; /* cells from row to row, and from plane to plane */
    int origin;       /* the index of the top left cell */
} Grid;

/* The planes of the linear system for a level's motion: see equations.cl. */
enum { LINK_RIGHT, LINK_DOWN, INVERSE_UU, INVERSE_UV, INVERSE_VV, PULL_U, PULL_V, SYSTEM_PLANES };

/* The planes of products of the earlier picture (A), the later (B), and the later moved back (W): see gate.cl. */
enum { PRODUCT_AA, PRODUCT_BB, PRODUCT_WW, PRODUCT_AB, PRODUCT_AW, PRODUCT_PLANES };
