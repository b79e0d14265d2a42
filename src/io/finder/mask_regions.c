#include "io/finder/mask_regions.h"

#include "core/base/numbers.h"

enum { GUESS = 70 }; /* a probability, of 255, that shows only where the background has clearly changed too */
/* A region's sums: the network's probability, of 255, and the count of cells where that is above one half. */
enum { PROBABILITY, PEOPLE };

static const uint32_t covered_bit = 1U << 31; /* alpha's highest, in a little-endian word */
/* The least mean probability of a new region, and of one where people just were. The network's false positives are
 * soft all over, but so is somebody who hurries past in dim light. */
static const double least_probability = 0.93, least_probability_again = 0.78;
/* fractions of the picture; a person reaches one or the other */
static const double least_height = 0.25, least_area = 0.02;
/* the overlap at which a changed region is a person whom the network found */
static const double least_agreement = 0.55;
static const double most_change = 0.6; /* of the picture; more is a hand over the lens, or another room */

CellBox box_union(CellBox box, CellBox other)
{
    if (box_is_empty(box) || box_is_empty(other)) return box_is_empty(box) ? other : box;
    for (int axis = 0; axis < 2; axis++) {
        box.low[axis] = min_int(box.low[axis], other.low[axis]);
        box.high[axis] = max_int(box.high[axis], other.high[axis]);
    }
    return box;
}

static CellBox box_of(const PixelRun *run)
{
    return (CellBox){{run->low[0], run->low[1]}, {run->high[0], run->high[1]}};
}

static bool overlaps(CellBox box, CellBox other)
{
    return box.low[0] < other.high[0] && other.low[0] < box.high[0] && box.low[1] < other.high[1] &&
           other.low[1] < box.high[1];
}

/* Labels the mask's regions and fills in their sums. Returns how many cells the mask covers. */
static int find_figures(ConnectedComponents *regions, const Picture *mask, const Picture *probabilities)
{
    int covered = 0;
    components_label(regions, (const uint32_t *)(const void *)mask->rgba, covered_bit);
    for (int i = 0; i < regions->count; i++) {
        const PixelRun *run = &regions->runs[i];
        if (!run->kind) continue;
        int probability = 0, people = 0;
        for (int at = run->start; at < run->end; at++) {
            probability += probabilities->rgba[4 * at + 3];
            people += probabilities->rgba[4 * at + 3] >> 7;
        }
        PixelRun *region = region_of(regions, i);
        region->sums[PROBABILITY] += probability;
        region->sums[PEOPLE] += people;
        covered += run->end - run->start;
    }
    return covered;
}

static void set_run(Picture *mask, const PixelRun *run, uint8_t level)
{
    for (int at = run->start; at < run->end; at++) mask->rgba[4 * at + 3] = level;
}

/* Erases a run and the faint cells round it, which belong to no region. */
static void erase_run(Picture *mask, const PixelRun *run)
{
    set_run(mask, run, 0);
    const int row = run->start / mask->width;
    for (int y = max_int(row - 1, 0); y < min_int(row + 2, mask->height); y++)
        for (int x = max_int(run->start % mask->width - 1, 0);
             x <= min_int((run->end - 1) % mask->width + 1, mask->width - 1); x++) {
            uint8_t *alpha = mask->rgba + 4 * (y * mask->width + x) + 3;
            if (*alpha < 128) *alpha = 0;
        }
}

CellBox mask_filter_people(ConnectedComponents *regions, Picture *probabilities, CellBox expected)
{
    CellBox box = {0};
    find_figures(regions, probabilities, probabilities);
    for (int i = 0; i < regions->count; i++) {
        const PixelRun *region = region_of(regions, i);
        if (!region->kind) continue;
        const bool is_large = region->high[1] - region->low[1] >= least_height * probabilities->height ||
                              region->area >= least_area * probabilities->width * probabilities->height;
        const double least = overlaps(box_of(region), expected) ? least_probability_again : least_probability;
        if (is_large && region->sums[PROBABILITY] >= least * 255 * region->area)
            box = box_union(box, box_of(region));
        else
            set_run(probabilities, &regions->runs[i], GUESS);
    }
    return box;
}

/* Whether a region is shaped like somebody who stands further back: upright, solid, no speck, and too small for the
 * network. */
static bool is_distant_person(const ConnectedComponents *regions, const PixelRun *region)
{
    const int width = region->high[0] - region->low[0], height = region->high[1] - region->low[1];
    const double size = height / (least_height * regions->layout.height);
    const bool is_upright = height >= 2 * width && height <= 5 * width && 2 * region->area >= width * height;
    return region->sums[PEOPLE] == 0 && is_upright && size > 0.5 && size < 1.5 && !region_reaches_side(regions, region);
}

/* A long low strip is an edge in the room that has changed its light. */
static bool is_strip(const ConnectedComponents *regions, const PixelRun *region)
{
    const int height = region->high[1] - region->low[1];
    return 20 * height < regions->layout.height && region->high[0] - region->low[0] >= 3 * height;
}

/* Whether a region is a near person whom the network has lost for a moment. It must be tall, since a shadow lies
 * flat. */
static bool is_lost_person(const ConnectedComponents *regions, const PixelRun *region)
{
    const int height = region->high[1] - region->low[1];
    return 2 * height >= regions->layout.height && 10 * region->sums[PEOPLE] < region->area &&
           region->sums[PROBABILITY] > GUESS / 4 * region->area;
}

CellBox mask_filter_foreground(ConnectedComponents *regions, Picture *changes, const Picture *probabilities,
                               CellBox shaded)
{
    CellBox box = {0};
    const bool is_too_much =
        find_figures(regions, changes, probabilities) > most_change * changes->width * changes->height;
    for (int i = 0; i < regions->count; i++) {
        const PixelRun *region = region_of(regions, i);
        if (!region->kind) continue;
        const bool is_known = region->sums[PEOPLE] >= least_agreement * region->area;
        const bool is_shadow =
            overlaps(box_of(region), shaded) && !is_distant_person(regions, region) && !is_lost_person(regions, region);
        if (is_known || is_shadow || is_too_much || is_strip(regions, region))
            erase_run(changes, &regions->runs[i]);
        else
            box = box_union(box, box_of(region));
    }
    return box;
}
