#include "sim/vision/background_model.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/compute/program.h"
#include "sim/vision/foreground_regions.h"
#include "sim/vision/illumination.h"

enum { MOST_CELLS = 320 }; /* on a side */

static const double learning_seconds = 2; /* the time constant of the background's running mean */
static const double lost_seconds = 2;     /* how long the background may stay almost wholly hidden */

struct BackgroundModel {
    Compute *compute;
    int width, height; /* pixels */
    BackgroundGrid grid;
    cl_mem planes, probes, kinds, marks, labels;
    ConnectedComponents *regions;
    uint32_t *host_labels; /* the host's copy of `labels` */
    Picture picture;
    double pictures;  /* how many pictures the background was learnt from */
    double fit, lost; /* the fraction of the last picture that matched the background; seconds since much did */
};

static size_t plane_bytes(const BackgroundModel *model)
{
    return (size_t)model->grid.plane * sizeof(float);
}

BackgroundModel *background_model_create(Compute *compute, int width, int height, bool is_fine, Error *error)
{
    BackgroundModel *model = malloc(sizeof *model);
    if (!model) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    const int shrink = max_int(width, height) > MOST_CELLS && !is_fine ? 2 : 1;
    BackgroundGrid grid = {.width = divide_up(width, shrink), .height = divide_up(height, shrink)};
    grid.pitch = round_up(grid.width, BACKGROUND_MARGIN) + BACKGROUND_MARGIN;
    grid.plane = grid.pitch * grid.height + BACKGROUND_MARGIN;
    *model = (BackgroundModel){compute, width, height, grid, .picture = {grid.width, grid.height, NULL}};
    model->planes = compute_buffer(compute, BACKGROUND_PLANES * plane_bytes(model));
    model->probes = compute_buffer(compute, PROBE_COUNT * sizeof(LightProbe));
    model->kinds = compute_buffer(compute, plane_bytes(model));
    model->marks = compute_buffer(compute, plane_bytes(model));
    model->labels = compute_buffer(compute, plane_bytes(model));
    model->regions = components_create((RegionLayout){grid.width, grid.height, grid.pitch, BACKGROUND_MARGIN});
    model->host_labels = calloc(plane_bytes(model), 1);
    model->picture.rgba = malloc(picture_bytes(&model->picture));
    if (model->regions && model->host_labels && model->picture.rgba ? compute_check(compute, error)
                                                                    : OUT_OF_MEMORY(error))
        return model;
    background_model_destroy(model);
    return NULL;
}

void background_model_destroy(BackgroundModel *model)
{
    if (!model) return;
    cl_mem *const buffers[] = {&model->planes, &model->probes, &model->kinds, &model->marks, &model->labels};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(model->compute, buffers[i]);
    free(model->regions);
    free(model->host_labels);
    free(model->picture.rgba);
    free(model);
}

/* Whether the model must start again. No visitor hides half of the background between two pictures, so such a drop
 * means that a lamp was switched or the camera was turned. */
static bool needs_restart(BackgroundModel *model, double fit, double interval)
{
    model->lost = fit < 0.15 ? model->lost + interval : 0;
    const bool is_other = model->pictures == 0 || model->lost > lost_seconds ||
                          (interval > 0 ? fit < model->fit - 0.5 : fit < 0.6 * model->fit);
    model->fit = is_other ? 1 : fit;
    if (is_other) model->pictures = model->lost = 0;
    return is_other;
}

/* Compares the picture with the model on the device, and labels the changed regions on the host. */
static void classify(BackgroundModel *model, Program *program, Illumination illumination, BackgroundSettings settings,
                     double interval)
{
    const BackgroundGrid grid = model->grid;
    const Extent cells = {grid.width, grid.height, 1};
    LAUNCH(program, "compare", cells, model->planes, grid, illumination, (float)settings.contrast, (float)interval);
    LAUNCH(program, "classify_changes", cells, model->kinds, model->planes, grid);
    LAUNCH(program, "mark_edges", cells, model->marks, model->kinds, model->planes, grid,
           (int)settings.judges_whole_edge);
    const uint32_t *marks = compute_map(model->compute, model->marks);
    if (!marks) return;
    foreground_regions_label(model->regions, marks, settings, model->host_labels);
    compute_unmap(model->compute, model->marks, marks);
}

static void read_picture(BackgroundModel *model)
{
    const uint32_t *pixels = compute_map(model->compute, model->marks);
    if (!pixels) return;
    const size_t row_bytes = 4 * (size_t)model->grid.width;
    for (int y = 0; y < model->grid.height; y++)
        memcpy(model->picture.rgba + y * row_bytes, pixels + BACKGROUND_MARGIN + y * model->grid.pitch, row_bytes);
    compute_unmap(model->compute, model->marks, pixels);
}

const Picture *background_model_update(BackgroundModel *model, cl_mem rgba, double interval,
                                       BackgroundSettings settings, Error *error)
{
    Compute *compute = model->compute;
    Program *program = program_get(compute, "kernels/sim/vision/background_model.cl", 2);
    const BackgroundGrid grid = model->grid;
    const Extent cells = {grid.width, grid.height, 1}, probed = {PROBES_ACROSS, PROBES_DOWN, 1};
    LightProbe probes[PROBE_COUNT];
    LAUNCH(program, "take_picture", cells, model->planes, grid, rgba, model->width, model->height,
           (int)settings.uses_person_mask);
    LAUNCH(program, "take_probes", probed, model->probes, model->planes, grid);
    compute_read(compute, model->probes, 0, sizeof probes, probes);
    if (!compute_check(compute, error)) return NULL;

    Illumination illumination;
    interval = clamp(interval, 0, 1);
    const bool restarts = needs_restart(model, illumination_estimate(probes, &illumination), interval);
    /* This runs even for a first picture, so that a warm-up compiles every kernel. */
    classify(model, program, illumination, settings, interval);
    if (restarts) memset(model->host_labels, 0, plane_bytes(model));
    compute_write(compute, model->labels, 0, plane_bytes(model), model->host_labels);

    /* The first pictures get equal weights (a cumulative mean), which soon averages their noise away. */
    const double rate = fmax(-expm1(-interval / learning_seconds), 1 / ++model->pictures);
    const ModelUpdate update = {(float)interval, (float)settings.memory, (float)rate, restarts,
                                settings.uses_person_mask};
    LAUNCH(program, "update_model", cells, model->marks, model->planes, model->labels, grid, update);
    read_picture(model);
    return compute_check(compute, error) ? &model->picture : NULL;
}

void background_model_reset(BackgroundModel *model)
{
    model->pictures = 0;
}

BackgroundPlanes background_model_planes(const BackgroundModel *model)
{
    return (BackgroundPlanes){model->planes, model->grid.pitch, model->grid.plane};
}
