/* The memory layout of one level of the image pyramid. Shared by host and kernels. */
#pragma once

/* Cells around each plane that may be read and are never written, so they hold zero. */
enum { MARGIN_COLUMNS = 16, MARGIN_ROWS = 3 };

typedef struct {
    int width, height;
    int pitch, plane; /* cells from row to row, and from plane to plane */
    int origin;       /* the index of the top left cell */
} PyramidGrid;

/* The planes of each picture: see pyramid.cl. */
enum { GREY, DETAIL, TEXTURE, SQUARES, PICTURE_PLANES };

/* The planes of the linearised data term, and of the linear system: see variational.cl. */
enum { GRADIENT_U, GRADIENT_V, OFFSET, TERM_PLANES };
enum { LINK_RIGHT, LINK_DOWN, INVERSE_UU, INVERSE_UV, INVERSE_VV, RHS_U, RHS_V, SYSTEM_PLANES };

/* Products of the earlier picture (A), the later (B), and the later moved back (W), and the count of glaring cells: see
 * gate.cl. */
enum { PRODUCT_AA, PRODUCT_BB, PRODUCT_WW, PRODUCT_AB, PRODUCT_AW, GLARE, PRODUCT_PLANES };

/* What the confidence gate measures over a whole pair of pictures. */
typedef struct {
    float damping;      /* a variance of detail, in grey levels squared, that noise stays well below */
    float light_change; /* 0 to 1: the mean of |a - b| / (a + b) over their greys */
} GateStatistics;

/* The rows of column sums that the GateStatistics are reduced from. */
enum { NOISE_LOGARITHMS, NOISE_COUNT, CHANGE_SUM, COLUMN_SUM_ROWS };

/* A level is one buffer of planes, with four bytes to a cell. These are the first planes of its parts. */
enum {
    FLOWS = 0, /* u and v, twice: a pass reads one pair and writes the other */
    PICTURES = FLOWS + 4,
    WARPED = PICTURES + 2 * PICTURE_PLANES,
    TERMS = WARPED + 1,
    SYSTEM = TERMS + TERM_PLANES,
    LEVEL_PLANES = SYSTEM + SYSTEM_PLANES,
    /* Aliases: these parts are never needed at the same time as those whose planes they borrow. */
    COLUMNS = TERMS,
    BLURRED = WARPED,
    COSTS = TERMS,
    PRODUCTS = SYSTEM,
    CONFIDENCE = WARPED
};
