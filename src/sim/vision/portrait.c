#include "sim/vision/portrait.h"

#include <string.h>

#include "core/base/numbers.h"
#include "core/scene/camera_keys.h"

static const double reach_share = 0.018; /* of the picture's shorter side: about an eye's width, for a half figure */

static Grading grading_of(const CameraSettings *settings, Grid grid)
{
    Grading grading = {.has_tones = settings->tones.count > 0,
                       .own_colours = (float)settings->own_colours,
                       .vividness = (float)settings->vividness,
                       .rim = (float)settings->rim,
                       .room = (float)settings->room,
                       .reach = (int)ceil(reach_share * min_int(grid.cells[0], grid.cells[1]))};
    for (int channel = 0; channel < 3; channel++) grading.tint[channel] = (float)settings->tint.at[channel];
    for (int stop = 0; stop < TONE_STOPS && grading.has_tones; stop++)
        gradient_colour(&settings->tones, stop / (TONE_STOPS - 1.0), grading.tones[stop]);
    return grading;
}

void portrait_update(Portrait *portrait, const CameraInput *camera, Compute *compute, const Scene *scene)
{
    const Grid grid = camera->colour_grid;
    const bool is_wanted = camera->has_mask && scene_wants_portrait(scene);
    if (!is_wanted || memcmp(grid.cells, portrait->grid.cells, sizeof grid.cells) != 0)
        portrait_release(portrait, compute);
    if (!is_wanted) return;
    if (!portrait->planes) portrait->planes = grid_buffer(compute, grid, PORTRAIT_PLANES);
    portrait->grid = grid;
    portrait->changes++;
    compute_stage(compute, "portrait");
    LAUNCH(program_get(compute, "kernels/sim/vision/portrait.cl", 2), "grade_portrait", grid_extent(grid, 0),
           portrait->planes, camera->colour, grid, grading_of(&scene->camera, grid));
    compute_stage(compute, NULL);
}

void portrait_release(Portrait *portrait, Compute *compute)
{
    compute_release(compute, &portrait->planes);
}
