#include "vision/outline_regions.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

enum { FEWEST_BORDER_CELLS = 6, SHARP_EDGE = 16 }; /* the second in hundredths of the brightness */

static const double largest_speck = 0.0003, largest_hole = 0.003; /* shares of the picture */

/* Cells of one kind side by side. The first run of a region holds the sums for all of it. */
typedef struct {
    int start, end; /* in the plane */
    int kind, parent;
    int area, border, seen_step, room_step, sharpness;
    bool reaches_side;
} Run;

struct Regions {
    OutlineGrid grid;
    int count;
    Run runs[];
};

Regions *outline_regions_create(OutlineGrid grid)
{
    Regions *regions = malloc(sizeof *regions + (size_t)grid.width * (size_t)grid.height * sizeof(Run));
    if (regions) regions->grid = grid;
    return regions;
}

static Run *region_of(Regions *regions, int index)
{
    Run *runs = regions->runs;
    while (runs[index].parent != index) index = runs[index].parent = runs[runs[index].parent].parent;
    return &runs[index];
}

static void join(Regions *regions, int a, int b)
{
    Run *one = region_of(regions, a), *other = region_of(regions, b);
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

/* Cells are of one kind if they agree in `bits`. */
static void find_regions(Regions *regions, const uint32_t *cells, uint32_t bits)
{
    const OutlineGrid grid = regions->grid;
    Run *runs = regions->runs;
    regions->count = 0;
    for (int y = 0, above = 0; y < grid.height; y++) {
        const int first = regions->count, row = OUTLINE_MARGIN + y * grid.pitch, row_end = row + grid.width;
        for (int at = row; at < row_end; at = runs[regions->count++].end) {
            Run *run = &runs[regions->count];
            *run = (Run){at, run_end(cells, at, row_end, bits), (int)(cells[at] & bits), .parent = regions->count};
            run->reaches_side = y == 0 || y == grid.height - 1 || at == row || run->end == row_end;
            while (above < first && runs[above].end + grid.pitch <= at) above++;
            for (int i = above; i < first && runs[i].start + grid.pitch < run->end; i++)
                if (runs[i].kind == run->kind) join(regions, i, regions->count);
        }
        above = first;
    }
    for (int i = 0; i < regions->count; i++) {
        Run *region = region_of(regions, i);
        region->area += runs[i].end - runs[i].start;
        region->reaches_side |= runs[i].reaches_side;
    }
}

static void measure_borders(Regions *regions, const uint32_t *marks)
{
    for (int i = 0; i < regions->count; i++) {
        const Run *run = &regions->runs[i];
        Run *region = region_of(regions, i);
        for (int at = run->start; at < run->end && run->kind != CHANGE_NONE; at++) {
            if (!(marks[at] & MARK_BORDERS)) continue;
            region->border++;
            region->seen_step += (int)(marks[at] >> MARK_SEEN_STEP & 255);
            region->room_step += (int)(marks[at] >> MARK_ROOM_STEP & 255);
            region->sharpness += (int)(marks[at] >> MARK_SHARPNESS);
        }
    }
}

/* A visitor's edge is in the picture, a ghost's is in the room as it was learnt, and a shadow's is soft. */
static Verdict verdict_on(const Run *region)
{
    if (region->kind == CHANGE_NONE) return VERDICT_ROOM;
    const bool is_measured = region->border >= FEWEST_BORDER_CELLS;
    if (is_measured && region->room_step > 2 * region->seen_step) return VERDICT_GHOST;
    if (region->kind == CHANGE_LIGHT && region->sharpness < SHARP_EDGE * region->border) return VERDICT_SHADOW;
    return is_measured && region->room_step > region->seen_step ? VERDICT_DOUBTFUL : VERDICT_SHOWN;
}

static void pronounce(const Run *run, Verdict verdict, uint32_t *verdicts)
{
    if (verdict == VERDICT_ROOM)
        memset(verdicts + run->start, 0, (size_t)(run->end - run->start) * sizeof *verdicts);
    else
        for (int at = run->start, end = run->end; at < end; at++) verdicts[at] = verdict;
}

void outline_regions_judge(Regions *regions, const uint32_t *marks, uint32_t *verdicts)
{
    find_regions(regions, marks, MARK_KIND);
    measure_borders(regions, marks);
    for (int i = 0; i < regions->count; i++) pronounce(&regions->runs[i], verdict_on(region_of(regions, i)), verdicts);

    const double cells = (double)regions->grid.width * regions->grid.height;
    find_regions(regions, verdicts, VERDICT_SHOWN);
    for (int i = 0; i < regions->count; i++) {
        const Run *region = region_of(regions, i);
        if (region->kind && region->area < largest_speck * cells) pronounce(&regions->runs[i], VERDICT_ROOM, verdicts);
        if (!region->kind && !region->reaches_side && region->area < largest_hole * cells)
            pronounce(&regions->runs[i], VERDICT_SHOWN, verdicts);
    }
}
