#include "sim/vision/foreground_regions.h"

#include <string.h>

#include "core/base/numbers.h"

enum { FEWEST_BORDER_CELLS = 6, SHARP_EDGE = 16 }; /* SHARP_EDGE is in hundredths of the brightness */
enum {
    BORDER,
    SEEN_STEP,
    BACKGROUND_STEP,
    SHARPNESS
}; /* a region's sums, over the cells where it meets the background */

static const double largest_speck = 0.0003, largest_hole = 0.003, large_fraction = 0.015; /* fractions of the picture */

static void measure_borders(ConnectedComponents *regions, const uint32_t *marks)
{
    for (int i = 0; i < regions->count; i++) {
        const PixelRun *run = &regions->runs[i];
        PixelRun *region = region_of(regions, i);
        for (int at = run->start; at < run->end && run->kind != CHANGE_NONE; at++) {
            if (!(marks[at] & MARK_BORDERS)) continue;
            region->sums[BORDER]++;
            region->sums[SEEN_STEP] += (int)(marks[at] >> MARK_SEEN_STEP & 255);
            region->sums[BACKGROUND_STEP] += (int)(marks[at] >> MARK_BACKGROUND_STEP & 255);
            region->sums[SHARPNESS] += (int)(marks[at] >> MARK_SHARPNESS);
        }
    }
}

/* The edge of real foreground shows in the picture, a ghost's edge shows in the background model, and a shadow's
 * edge is soft. */
static CellLabel label_of(const PixelRun *region, BackgroundSettings settings, double cells)
{
    if (region->kind == CHANGE_NONE) return LABEL_BACKGROUND;
    /* The still middle of plain clothes meets the background only where that has the clothes' own colour, and there
     * the model's edge is the only one. So a boundary tells nothing unless it is half as long as the perimeter of a
     * square of the same area. */
    const double fewest = fmax(FEWEST_BORDER_CELLS, settings.judges_whole_edge ? 2 * sqrt(region->area) : 0);
    const bool is_measured = region->sums[BORDER] >= fewest;
    if (is_measured && region->sums[BACKGROUND_STEP] > 2 * region->sums[SEEN_STEP]) return LABEL_GHOST;
    const bool is_soft = region->sums[SHARPNESS] < SHARP_EDGE * region->sums[BORDER];
    /* A deep shadow that was learnt as background leaves a still patch with a soft edge. */
    if (settings.judges_whole_edge && is_measured && is_soft && region->kind == CHANGE_STILL) return LABEL_GHOST;
    if (region->kind == CHANGE_LIGHT && is_soft) return LABEL_SHADOW;
    if (settings.absorbs_large_regions && region->area > large_fraction * cells) return LABEL_DOUBTFUL;
    return is_measured && region->sums[BACKGROUND_STEP] > region->sums[SEEN_STEP] ? LABEL_DOUBTFUL : LABEL_FOREGROUND;
}

static void label_run(const PixelRun *run, CellLabel label, uint32_t *labels)
{
    if (label == LABEL_BACKGROUND)
        memset(labels + run->start, 0, (size_t)(run->end - run->start) * sizeof *labels);
    else
        for (int at = run->start, end = run->end; at < end; at++) labels[at] = label;
}

void foreground_regions_label(ConnectedComponents *regions, const uint32_t *marks, BackgroundSettings settings,
                              uint32_t *labels)
{
    const double cells = (double)regions->layout.width * regions->layout.height;
    components_label(regions, marks, MARK_KIND);
    measure_borders(regions, marks);
    for (int i = 0; i < regions->count; i++)
        label_run(&regions->runs[i], label_of(region_of(regions, i), settings, cells), labels);

    components_label(regions, labels, LABEL_FOREGROUND);
    for (int i = 0; i < regions->count; i++) {
        const PixelRun *region = region_of(regions, i);
        if (region->kind && region->area < largest_speck * cells)
            label_run(&regions->runs[i], LABEL_BACKGROUND, labels);
        if (!region->kind && !region_reaches_side(regions, region) && region->area < largest_hole * cells)
            label_run(&regions->runs[i], LABEL_FOREGROUND, labels);
    }
}
