/* Connected-component labelling of a plane of 32-bit cells, by run-length encoding and union-find. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { REGION_SUMS = 4 };

/* Cell (x, y) is at origin + x + y × pitch. */
typedef struct {
    int width, height, pitch, origin;
} RegionLayout;

/* A run: adjacent cells of one kind in one row. The first run of a region is its root, and holds the area, the
 * bounding box and the sums of the whole region. */
typedef struct {
    int start, end; /* indices into the plane */
    uint32_t kind;
    int parent;
    int area, low[2], high[2]; /* `high` is exclusive */
    int sums[REGION_SUMS];     /* for the caller's use; they start at 0 */
} PixelRun;

typedef struct {
    RegionLayout layout;
    int count;
    PixelRun runs[];
} ConnectedComponents;

/* NULL if memory ran out. Release it with free(). */
ConnectedComponents *components_create(RegionLayout layout);

/* Finds the 4-connected regions. Two cells are of one kind if they agree in `bits`. */
void components_label(ConnectedComponents *regions, const uint32_t *cells, uint32_t bits);

/* Returns the root of the region that holds run number `index`. */
PixelRun *region_of(ConnectedComponents *regions, int index);
bool region_reaches_side(const ConnectedComponents *regions, const PixelRun *region);
