/* The layout of a dense field, shared by host and kernels. */
#pragma once

/* Cells beyond each wall. The high side has one more, for the last face of a staggered field. */
enum { LOW_GHOSTS = 2, HIGH_GHOSTS = 3 };

/* Channel c of cell (x, y, z) is the float at origin + x + y × stride[1] + z × stride[2] + c × plane. Rows are padded,
 * so that a span which runs past the end of one touches no cell of the next, though it may spoil its ghosts. */
typedef struct {
    int cells[3], stride[3], periodic[3];
    int origin, plane;
} Grid;

typedef struct {
    float at[3];
} Triple;

/* Where a look-up may fall, in cells. A whole number is the place of that cell's value. */
typedef struct {
    float low[3], high[3];
} Reach;
