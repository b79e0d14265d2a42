#include "finder/figures.h"

#include "base/numbers.h"

enum {
    CHANCE,
    PEOPLE
}; /* a region's sums: of the network's chance in levels, and of the cells where it is above half */

static const uint32_t covered_bit = 1U << 31; /* alpha's highest, in a little-endian word */
static const double least_chance = 0.86;      /* a person's mean; the network's guesses are soft all over */
static const double least_area = 0.002;       /* of the picture */
static const double least_agreement = 0.55;   /* the share of a changed region that makes it that person */
static const double most_change = 0.6;        /* of the picture; more is a hand before the lens, or another room */

CellBox box_union(CellBox box, CellBox other)
{
    if (box_is_empty(box) || box_is_empty(other)) return box_is_empty(box) ? other : box;
    for (int axis = 0; axis < 2; axis++) {
        box.low[axis] = min_int(box.low[axis], other.low[axis]);
        box.high[axis] = max_int(box.high[axis], other.high[axis]);
    }
    return box;
}

static CellBox box_of(const Run *run)
{
    return (CellBox){{run->low[0], run->low[1]}, {run->high[0], run->high[1]}};
}

/* Gives the cells that are covered in all. */
static int find_figures(Regions *regions, const Picture *mask, const Picture *chances)
{
    int covered = 0;
    regions_find(regions, (const uint32_t *)(const void *)mask->rgba, covered_bit);
    for (int i = 0; i < regions->count; i++) {
        const Run *run = &regions->runs[i];
        if (!run->kind) continue;
        int chance = 0, people = 0;
        for (int at = run->start; at < run->end; at++) {
            chance += chances->rgba[4 * at + 3];
            people += chances->rgba[4 * at + 3] >> 7;
        }
        Run *region = region_of(regions, i);
        region->sums[CHANCE] += chance;
        region->sums[PEOPLE] += people;
        covered += run->end - run->start;
    }
    return covered;
}

static void clear_run(Picture *mask, const Run *run)
{
    for (int at = run->start; at < run->end; at++) mask->rgba[4 * at + 3] = 0;
}

CellBox figures_screen_people(Regions *regions, Picture *chances)
{
    CellBox box = {0};
    find_figures(regions, chances, chances);
    for (int i = 0; i < regions->count; i++) {
        const Run *region = region_of(regions, i);
        if (!region->kind) continue;
        if (region->area >= least_area * chances->width * chances->height &&
            region->sums[CHANCE] >= least_chance * 255 * region->area)
            box = box_union(box, box_of(region));
        else
            clear_run(chances, &regions->runs[i]);
    }
    return box;
}

CellBox figures_screen_changes(Regions *regions, Picture *changes, const Picture *chances, int reach)
{
    CellBox box = {0};
    const bool is_too_much = find_figures(regions, changes, chances) > most_change * changes->width * changes->height;
    for (int i = 0; i < regions->count; i++) {
        const Run *region = region_of(regions, i);
        if (!region->kind) continue;
        const bool is_known = region->sums[PEOPLE] >= least_agreement * region->area;
        const bool is_no_person = region->sums[PEOPLE] == 0 && region->high[1] - region->low[1] >= reach;
        if (is_known || is_no_person || is_too_much)
            clear_run(changes, &regions->runs[i]);
        else
            box = box_union(box, box_of(region));
    }
    return box;
}
