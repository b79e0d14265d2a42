/* The layout of a dense field, shared by host and kernels. */
#pragma once

/* Ghost cells beyond each wall. The high side has one more, for the last face of a staggered (MAC) field. */
enum { LOW_GHOSTS = 2, HIGH_GHOSTS = 3 };

/* Channel c of cell (x, y, z) is the float at origin + x + y × stride[1] + z × stride[2] + c × plane. Rows are
 * padded, so a store that runs past the end of a row may overwrite ghost cells, but never a cell of the next row. */
typedef struct {
    int cells[3], stride[3], periodic[3];
    int origin, plane;
} Grid;

typedef struct {
    float at[3];
} Triple;

/* The range to which a sample position is clamped, in cells. Position i is where the value of cell i is stored. */
typedef struct {
    float low[3], high[3];
} SampleBounds;
