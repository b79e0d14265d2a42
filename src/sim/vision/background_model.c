#include "sim/vision/background_model.h"

#include <stdlib.h>

#include "core/base/numbers.h"
#include "core/compute/work_group.h"
#include "kernels/sim/shapes/connected_components.h"
#include "kernels/sim/vision/background_model.h"

enum { MOST_CELLS = 320 }; /* on a side */

static const double learning_seconds = 2; /* the time constant of the background's running mean */

struct BackgroundModel {
    Compute *compute;
    int width, height; /* pixels */
    BackgroundGrid grid;
    cl_mem planes, state, kinds, marks, labels, runs, foreground;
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
    const size_t cells = (size_t)grid.width * (size_t)grid.height;
    *model = (BackgroundModel){.compute = compute, .width = width, .height = height, .grid = grid};
    model->planes = compute_buffer(compute, BACKGROUND_PLANES * plane_bytes(model));
    model->state = compute_buffer(compute, sizeof(ModelState));
    model->kinds = compute_buffer(compute, plane_bytes(model));
    model->marks = compute_buffer(compute, plane_bytes(model));
    model->labels = compute_buffer(compute, plane_bytes(model));
    model->runs = compute_raw_buffer(compute, cells * sizeof(PixelRun));
    model->foreground = compute_buffer(compute, 4 * cells);
    if (compute_check(compute, error)) return model;
    background_model_destroy(model);
    return NULL;
}

void background_model_destroy(BackgroundModel *model)
{
    if (!model) return;
    cl_mem *const buffers[] = {&model->planes, &model->state, &model->kinds,     &model->marks,
                               &model->labels, &model->runs,  &model->foreground};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(model->compute, buffers[i]);
    free(model);
}

void background_model_update(BackgroundModel *model, cl_mem rgba, double interval, BackgroundSettings settings)
{
    Compute *compute = model->compute;
    Program *program = program_get(compute, "kernels/sim/vision/background_model.cl", 2);
    const BackgroundGrid grid = model->grid;
    const Extent cells = {grid.width, grid.height, 1};
    interval = clamp(interval, 0, 1);
    const ModelUpdate update = {.interval = (float)interval,
                                .memory = (float)settings.memory,
                                .least_rate = (float)-expm1(-interval / learning_seconds),
                                .judges_whole_edge = settings.judges_whole_edge,
                                .uses_person_mask = settings.uses_person_mask,
                                .absorbs_large_regions = settings.absorbs_large_regions};
    LAUNCH(program, "take_picture", cells, model->planes, grid, rgba, model->width, model->height,
           update.uses_person_mask);
    LAUNCH_GROUP(compute, program, "estimate_illumination", model->state, model->planes, grid, update);
    LAUNCH(program, "compare", cells, model->planes, grid, model->state, (float)settings.contrast, update.interval);
    LAUNCH(program, "classify_changes", cells, model->kinds, model->planes, grid);
    LAUNCH(program, "mark_edges", cells, model->marks, model->kinds, model->planes, grid, update.judges_whole_edge);
    LAUNCH_GROUP(compute, program, "label_regions", model->labels, model->marks, model->runs, model->state, grid,
                 update);
    LAUNCH(program, "update_model", cells, model->foreground, model->planes, model->labels, model->state, grid, update);
}

BackgroundBuffers background_model_buffers(const BackgroundModel *model)
{
    const BackgroundGrid grid = model->grid;
    return (BackgroundBuffers){model->planes,     grid.pitch, grid.plane, model->state,
                               model->foreground, grid.width, grid.height};
}
