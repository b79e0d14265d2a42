#include "sim/vision/connected_components.h"

#include <stdlib.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"

ConnectedComponents *components_create(RegionLayout layout)
{
    ConnectedComponents *regions =
        malloc(sizeof *regions + (size_t)layout.width * (size_t)layout.height * sizeof(PixelRun));
    if (regions) *regions = (ConnectedComponents){layout, 0};
    return regions;
}

PixelRun *region_of(ConnectedComponents *regions, int index)
{
    ASSERT(index >= 0 && index < regions->layout.width * regions->layout.height);
    PixelRun *runs = regions->runs;
    while (runs[index].parent != index) index = runs[index].parent = runs[runs[index].parent].parent;
    return &runs[index];
}

static void join(ConnectedComponents *regions, int a, int b)
{
    PixelRun *one = region_of(regions, a), *other = region_of(regions, b);
    one->parent = other->parent = min_int(one->parent, other->parent);
}

static int run_end(const uint32_t *cells, int at, int row_end, uint32_t bits)
{
    const uint32_t first = cells[at];
    for (; at + 8 <= row_end; at += 8) {
        uint32_t differences = 0;
        for (int i = 0; i < 8; i++) differences |= cells[at + i] ^ first;
        if (differences & bits) break;
    }
    while (at < row_end && !((cells[at] ^ first) & bits)) at++;
    return at;
}

static void sum_regions(ConnectedComponents *regions)
{
    for (int i = 0; i < regions->count; i++) {
        const PixelRun *run = &regions->runs[i];
        PixelRun *region = region_of(regions, i);
        region->area += run->end - run->start;
        for (int axis = 0; axis < 2; axis++) {
            region->low[axis] = min_int(region->low[axis], run->low[axis]);
            region->high[axis] = max_int(region->high[axis], run->high[axis]);
        }
    }
}

void components_label(ConnectedComponents *regions, const uint32_t *cells, uint32_t bits)
{
    const RegionLayout layout = regions->layout;
    PixelRun *runs = regions->runs;
    regions->count = 0;
    for (int y = 0, above = 0; y < layout.height; y++) {
        const int first = regions->count, row = layout.origin + y * layout.pitch, row_end = row + layout.width;
        for (int at = row; at < row_end; at = runs[regions->count++].end) {
            const int end = run_end(cells, at, row_end, bits);
            PixelRun *run = &runs[regions->count];
            *run =
                (PixelRun){at, end, cells[at] & bits, regions->count, .low = {at - row, y}, .high = {end - row, y + 1}};
            while (above < first && runs[above].end + layout.pitch <= at) above++;
            for (int i = above; i < first && runs[i].start + layout.pitch < end; i++)
                if (runs[i].kind == run->kind) join(regions, i, regions->count);
        }
        above = first;
    }
    sum_regions(regions);
}

bool region_reaches_side(const ConnectedComponents *regions, const PixelRun *region)
{
    return region->low[0] == 0 || region->low[1] == 0 || region->high[0] == regions->layout.width ||
           region->high[1] == regions->layout.height;
}
