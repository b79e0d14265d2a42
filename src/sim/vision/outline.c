#include "sim/vision/outline.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/compute/program.h"
#include "sim/vision/foreground_regions.h"
#include "sim/vision/illumination.h"

enum { MOST_CELLS = 320 }; /* on a side */

static const double learning_seconds = 2; /* the time constant of the background's running mean */
static const double lost_seconds = 2;     /* how long the background may stay almost wholly hidden */

struct Outline {
    Compute *compute;
    int width, height; /* pixels */
    OutlineGrid grid;
    cl_mem planes, probes, kinds, marks, labels;
    Regions *regions;
    uint32_t *host_labels; /* the host's copy of `labels` */
    Picture picture;
    double pictures;  /* how many pictures the background was learnt from */
    double fit, lost; /* the fraction of the last picture that matched the background; seconds since much did */
};

static size_t plane_bytes(const Outline *outline)
{
    return (size_t)outline->grid.plane * sizeof(float);
}

Outline *outline_create(Compute *compute, int width, int height, bool is_fine, Error *error)
{
    Outline *outline = malloc(sizeof *outline);
    if (!outline) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    const int shrink = max_int(width, height) > MOST_CELLS && !is_fine ? 2 : 1;
    OutlineGrid grid = {.width = divide_up(width, shrink), .height = divide_up(height, shrink)};
    grid.pitch = round_up(grid.width, OUTLINE_MARGIN) + OUTLINE_MARGIN;
    grid.plane = grid.pitch * grid.height + OUTLINE_MARGIN;
    *outline = (Outline){compute, width, height, grid, .picture = {grid.width, grid.height, NULL}};
    outline->planes = compute_buffer(compute, OUTLINE_PLANES * plane_bytes(outline));
    outline->probes = compute_buffer(compute, PROBE_COUNT * sizeof(LightProbe));
    outline->kinds = compute_buffer(compute, plane_bytes(outline));
    outline->marks = compute_buffer(compute, plane_bytes(outline));
    outline->labels = compute_buffer(compute, plane_bytes(outline));
    outline->regions = regions_create((RegionLayout){grid.width, grid.height, grid.pitch, OUTLINE_MARGIN});
    outline->host_labels = calloc(plane_bytes(outline), 1);
    outline->picture.rgba = malloc(picture_bytes(&outline->picture));
    if (outline->regions && outline->host_labels && outline->picture.rgba ? compute_check(compute, error)
                                                                          : OUT_OF_MEMORY(error))
        return outline;
    outline_destroy(outline);
    return NULL;
}

void outline_destroy(Outline *outline)
{
    if (!outline) return;
    cl_mem *const buffers[] = {&outline->planes, &outline->probes, &outline->kinds, &outline->marks, &outline->labels};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(outline->compute, buffers[i]);
    free(outline->regions);
    free(outline->host_labels);
    free(outline->picture.rgba);
    free(outline);
}

/* Whether the model must start again. No visitor hides half of the background between two pictures, so such a drop
 * means that a lamp was switched or the camera was turned. */
static bool needs_restart(Outline *outline, double fit, double interval)
{
    outline->lost = fit < 0.15 ? outline->lost + interval : 0;
    const bool is_other = outline->pictures == 0 || outline->lost > lost_seconds ||
                          (interval > 0 ? fit < outline->fit - 0.5 : fit < 0.6 * outline->fit);
    outline->fit = is_other ? 1 : fit;
    if (is_other) outline->pictures = outline->lost = 0;
    return is_other;
}

/* Compares the picture with the model on the device, and labels the changed regions on the host. */
static void classify(Outline *outline, Program *program, Illumination illumination, OutlineSettings settings,
                     double interval)
{
    const OutlineGrid grid = outline->grid;
    const Extent cells = {grid.width, grid.height, 1};
    LAUNCH(program, "compare", cells, outline->planes, grid, illumination, (float)settings.contrast, (float)interval);
    LAUNCH(program, "classify_changes", cells, outline->kinds, outline->planes, grid);
    LAUNCH(program, "mark_edges", cells, outline->marks, outline->kinds, outline->planes, grid,
           (int)settings.judges_whole_edge);
    const uint32_t *marks = compute_map(outline->compute, outline->marks);
    if (!marks) return;
    foreground_regions_label(outline->regions, marks, settings, outline->host_labels);
    compute_unmap(outline->compute, outline->marks, marks);
}

static void read_picture(Outline *outline)
{
    const uint32_t *pixels = compute_map(outline->compute, outline->marks);
    if (!pixels) return;
    const size_t row_bytes = 4 * (size_t)outline->grid.width;
    for (int y = 0; y < outline->grid.height; y++)
        memcpy(outline->picture.rgba + y * row_bytes, pixels + OUTLINE_MARGIN + y * outline->grid.pitch, row_bytes);
    compute_unmap(outline->compute, outline->marks, pixels);
}

const Picture *outline_find(Outline *outline, cl_mem rgba, double interval, OutlineSettings settings, Error *error)
{
    Compute *compute = outline->compute;
    Program *program = program_get(compute, "kernels/sim/vision/background_model.cl", 2);
    const OutlineGrid grid = outline->grid;
    const Extent cells = {grid.width, grid.height, 1}, probed = {PROBES_ACROSS, PROBES_DOWN, 1};
    LightProbe probes[PROBE_COUNT];
    LAUNCH(program, "take_picture", cells, outline->planes, grid, rgba, outline->width, outline->height,
           (int)settings.heeds_people);
    LAUNCH(program, "take_probes", probed, outline->probes, outline->planes, grid);
    compute_read(compute, outline->probes, 0, sizeof probes, probes);
    if (!compute_check(compute, error)) return NULL;

    Illumination illumination;
    interval = clamp(interval, 0, 1);
    const bool restarts = needs_restart(outline, illumination_estimate(probes, &illumination), interval);
    /* This runs even for a first picture, so that a warm-up compiles every kernel. */
    classify(outline, program, illumination, settings, interval);
    if (restarts) memset(outline->host_labels, 0, plane_bytes(outline));
    compute_write(compute, outline->labels, 0, plane_bytes(outline), outline->host_labels);

    /* The first pictures get equal weights (a cumulative mean), which soon averages their noise away. */
    const double rate = fmax(-expm1(-interval / learning_seconds), 1 / ++outline->pictures);
    const ModelUpdate update = {(float)interval, (float)settings.memory, (float)rate, restarts, settings.heeds_people};
    LAUNCH(program, "update_model", cells, outline->marks, outline->planes, outline->labels, grid, update);
    read_picture(outline);
    return compute_check(compute, error) ? &outline->picture : NULL;
}

void outline_forget(Outline *outline)
{
    outline->pictures = 0;
}

OutlinePlanes outline_planes(const Outline *outline)
{
    return (OutlinePlanes){outline->planes, outline->grid.pitch, outline->grid.plane};
}
