/* How a pyramid level lies in memory. Shared by host and kernels. */
#pragma once

/* Cells around each plane that may be read and are never written, so they hold zero. */
enum { MARGIN_COLUMNS = 16, MARGIN_ROWS = 3 };

typedef struct {
    int width, height;
    int pitch, plane; /* cells from row to row, and from plane to plane */
    int origin;       /* the index of the top left cell */
} Grid;

/* What is kept of each picture: see pyramid.cl. */
enum { GREY, DETAIL, TEXTURE, SQUARES, PICTURE_PLANES };

/* What each cell asks of the motion, and the linear system made of that: see equations.cl. */
enum { SLOPE_U, SLOPE_V, OFFSET, TERM_PLANES };
enum { LINK_RIGHT, LINK_DOWN, INVERSE_UU, INVERSE_UV, INVERSE_VV, PULL_U, PULL_V, SYSTEM_PLANES };

/* Products of the earlier picture (A), the later (B), and the later moved back (W), and the count of glaring cells: see
 * gate.cl. */
enum { PRODUCT_AA, PRODUCT_BB, PRODUCT_WW, PRODUCT_AB, PRODUCT_AW, GLARE, PRODUCT_PLANES };

/* What the gate learns from a pair of pictures as a whole. */
typedef struct {
    float damping;      /* a variance of detail, in grey levels squared, that noise stays well below */
    float light_change; /* 0 to 1: the mean of |a - b| / (a + b) over their greys */
} Conditions;

/* The rows of sums, one for each column, that the Conditions are made from. */
enum { NOISE_LOGARITHMS, NOISE_COUNT, CHANGE_SUM, TALLY_ROWS };

/* A level is one buffer of planes with four bytes to a cell. These are the first planes of its parts. */
enum {
    MOTIONS = 0, /* u and v, twice: a pass reads one pair and writes the other */
    PICTURES = MOTIONS + 4,
    WARPED = PICTURES + 2 * PICTURE_PLANES,
    TERMS = WARPED + 1,
    SYSTEM = TERMS + TERM_PLANES,
    LEVEL_PLANES = SYSTEM + SYSTEM_PLANES,
    /* Never needed at the same time as the parts whose planes they borrow. */
    COLUMNS = TERMS,
    BLURRED = WARPED,
    MISMATCHES = TERMS,
    PRODUCTS = SYSTEM,
    BELIEF = WARPED
};
