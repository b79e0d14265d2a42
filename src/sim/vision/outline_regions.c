#include "sim/vision/outline_regions.h"

#include <string.h>

#include "core/base/numbers.h"

enum { FEWEST_BORDER_CELLS = 6, SHARP_EDGE = 16 }; /* the second in hundredths of the brightness */
enum { BORDER, SEEN_STEP, ROOM_STEP, SHARPNESS };  /* a region's sums, over the cells where it meets the room */

static const double largest_speck = 0.0003, largest_hole = 0.003, large_share = 0.015; /* shares of the picture */

static void measure_borders(Regions *regions, const uint32_t *marks)
{
    for (int i = 0; i < regions->count; i++) {
        const Run *run = &regions->runs[i];
        Run *region = region_of(regions, i);
        for (int at = run->start; at < run->end && run->kind != CHANGE_NONE; at++) {
            if (!(marks[at] & MARK_BORDERS)) continue;
            region->sums[BORDER]++;
            region->sums[SEEN_STEP] += (int)(marks[at] >> MARK_SEEN_STEP & 255);
            region->sums[ROOM_STEP] += (int)(marks[at] >> MARK_ROOM_STEP & 255);
            region->sums[SHARPNESS] += (int)(marks[at] >> MARK_SHARPNESS);
        }
    }
}

/* A visitor's edge is in the picture, a ghost's is in the room as it was learnt, and a shadow's is soft. */
static Verdict verdict_on(const Run *region, OutlineSettings settings, double cells)
{
    if (region->kind == CHANGE_NONE) return VERDICT_ROOM;
    /* The still middle of flat clothes meets the room only where that has the clothes' own colour, and there the room's
     * edge is the only one. So an edge tells nothing unless it is half as long as that of a square of this area. */
    const double fewest = fmax(FEWEST_BORDER_CELLS, settings.judges_whole_edge ? 2 * sqrt(region->area) : 0);
    const bool is_measured = region->sums[BORDER] >= fewest;
    if (is_measured && region->sums[ROOM_STEP] > 2 * region->sums[SEEN_STEP]) return VERDICT_GHOST;
    const bool is_soft = region->sums[SHARPNESS] < SHARP_EDGE * region->sums[BORDER];
    /* A deep shadow that was learnt as the room leaves a still patch with a soft edge. */
    if (settings.judges_whole_edge && is_measured && is_soft && region->kind == CHANGE_STILL) return VERDICT_GHOST;
    if (region->kind == CHANGE_LIGHT && is_soft) return VERDICT_SHADOW;
    if (settings.doubts_large && region->area > large_share * cells) return VERDICT_DOUBTFUL;
    return is_measured && region->sums[ROOM_STEP] > region->sums[SEEN_STEP] ? VERDICT_DOUBTFUL : VERDICT_SHOWN;
}

static void pronounce(const Run *run, Verdict verdict, uint32_t *verdicts)
{
    if (verdict == VERDICT_ROOM)
        memset(verdicts + run->start, 0, (size_t)(run->end - run->start) * sizeof *verdicts);
    else
        for (int at = run->start, end = run->end; at < end; at++) verdicts[at] = verdict;
}

void outline_regions_judge(Regions *regions, const uint32_t *marks, OutlineSettings settings, uint32_t *verdicts)
{
    const double cells = (double)regions->layout.width * regions->layout.height;
    regions_find(regions, marks, MARK_KIND);
    measure_borders(regions, marks);
    for (int i = 0; i < regions->count; i++)
        pronounce(&regions->runs[i], verdict_on(region_of(regions, i), settings, cells), verdicts);

    regions_find(regions, verdicts, VERDICT_SHOWN);
    for (int i = 0; i < regions->count; i++) {
        const Run *region = region_of(regions, i);
        if (region->kind && region->area < largest_speck * cells) pronounce(&regions->runs[i], VERDICT_ROOM, verdicts);
        if (!region->kind && !region_reaches_side(regions, region) && region->area < largest_hole * cells)
            pronounce(&regions->runs[i], VERDICT_SHOWN, verdicts);
    }
}
