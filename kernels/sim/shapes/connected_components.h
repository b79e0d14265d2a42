/* The records of connected-component labelling, shared by host and kernels. */
#pragma once

enum { REGION_SUMS = 4 };

/* Cell (x, y) is at origin + x + y × pitch. */
typedef struct {
    int width, height, pitch, origin;
} RegionLayout;

/* A box of cells, in which `high` is exclusive. A zeroed box is empty. */
typedef struct {
    int low[2], high[2];
} CellBox;

/* A run: adjacent cells of one kind in one row. The runs of row y start at index y × width, so a plane needs one
 * PixelRun for each cell. The first run of a region is its root, and holds the area, box and sums of the region. */
typedef struct {
    int start, end, y, kind;
    int parent, root;
    int area;
    CellBox box;
    int sums[REGION_SUMS]; /* for the caller's use; they start at 0 */
} PixelRun;
