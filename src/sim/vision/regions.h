/* Connected components of a plane of 32-bit cells, by runs and union-find. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { REGION_SUMS = 4 };

/* Cell (x, y) is at origin + x + y × pitch. */
typedef struct {
    int width, height, pitch, origin;
} RegionLayout;

/* Cells of one kind side by side. The first run of a region stands for it, and holds the figures of all of it. */
typedef struct {
    int start, end; /* in the plane */
    uint32_t kind;
    int parent;
    int area, low[2], high[2]; /* the box ends before `high` */
    int sums[REGION_SUMS];     /* the caller's; they start at 0 */
} Run;

typedef struct {
    RegionLayout layout;
    int count;
    Run runs[];
} Regions;

/* NULL if memory ran out. Release it with free(). */
Regions *regions_create(RegionLayout layout);

/* Cells are of one kind if they agree in `bits`, and join along rows and columns. */
void regions_find(Regions *regions, const uint32_t *cells, uint32_t bits);

/* The region that run number `index` is part of. */
Run *region_of(Regions *regions, int index);
bool region_reaches_side(const Regions *regions, const Run *region);
