#include "render/points/sprites.h"

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/clouds.h"
#include "core/scene/orbit.h"

_Static_assert((int)MARK_STOPS == (int)MAX_STOPS, "a styling holds any gradient");

static const double longest_streak = 0.08; /* of the domain's height; a straight line would stray from the path */

bool room_for(Room *room, Compute *compute, size_t bytes, Error *error)
{
    if (room->bytes >= bytes) return true;
    compute_release(compute, &room->buffer);
    room->bytes = 0;
    if (!compute_fits(compute, (double)bytes, (double)bytes, "drawing", error)) return false;
    *room = (Room){compute_buffer(compute, bytes), bytes};
    return compute_check(compute, error);
}

static void set_gradient(Styling *style, const CloudSettings *settings)
{
    static const double before_all[4] = {-9};
    const Gradient *gradient = &settings->gradient;
    const double span = settings->range.at[1] - settings->range.at[0];
    style->scale = (float)(1 / span);
    style->shift = (float)(-settings->range.at[0] / span);
    style->ramp_count = gradient->count;
    for (int stop = 0; stop < gradient->count; stop++) {
        const double *high = gradient->stops[stop], *low = stop ? gradient->stops[stop - 1] : before_all;
        Ramp *ramp = &style->ramps[stop];
        ramp->start = (float)low[0];
        ramp->steepness = stop ? (float)(1 / fmax(high[0] - low[0], 1e-4)) : 1;
        for (int channel = 0; channel < 3; channel++)
            ramp->change[channel] = (float)(high[1 + channel] - low[1 + channel]);
    }
}

static void set_projection(Styling *style, const World *world, const double sides[3], int width, int height)
{
    style->to_pixels[0][0] = (float)(width / sides[0]);
    style->to_pixels[1][1] = (float)(height / sides[1]);
    if (world->scene->dimensions == 2) return;
    const ViewCamera eye = orbit_camera(world->scene, world_time(world));
    const double focus = height / (2 * eye.spread), middle[3] = {width / 2.0, height / 2.0, 1};
    for (int row = 0; row < 3; row++) {
        double weights[3] = {0};
        vector_add(weights, middle[row] / eye.distance, eye.forward);
        if (row < 2) vector_add(weights, focus / eye.distance, row ? eye.up : eye.right);
        for (int axis = 0; axis < 3; axis++) style->to_pixels[row][axis] = (float)weights[axis];
        style->to_pixels[row][3] = (float)-vector_dot(weights, eye.position);
        style->eye[row] = (float)eye.position[row];
    }
    style->radius *= (float)(sides[1] / (2 * eye.spread * eye.distance));
    style->obstacle_count = world->shapes->obstacle_count;
}

static Styling styling_of(const World *world, int index, int width, int height)
{
    const Cloud *cloud = &world->particles.clouds[index];
    const CloudSettings *settings = cloud->settings;
    double sides[3];
    scene_sides(world->scene, sides);
    /* However many quality makes them, together they cover the same area. */
    const double size = settings->size * sqrt((double)world->written->clouds[index].count / cloud->count);
    const bool fades = !isnan(settings->lifetime) && settings->fade > 0;
    Styling style = {.home = cloud->box,
                     .count = cloud->count,
                     .source = settings->colour == COLOUR_FLUID ? FROM_DYE
                               : cloud->has_colours             ? FROM_STATE
                                                                : FROM_GRADIENT,
                     .by = settings->by,
                     .rng_seed = cloud->rng_seed,
                     .radius = (float)(size * height / 2),
                     .longest_streak = (float)(longest_streak * height),
                     .streak = (float)settings->streak,
                     .strength =
                         settings->colour == COLOUR_VISITORS && !cloud->has_colours ? 0 : (float)settings->strength,
                     .variety = (float)settings->variety,
                     .fading = fades ? (float)(1 / fmax(settings->fade, 1e-6)) : 0};
    for (int axis = 0; axis < 3; axis++)
        style.dye_cells[axis] = (float)(world->smoke->dye_grid.cells[axis] / sides[axis]);
    set_projection(&style, world, sides, width, height);
    set_gradient(&style, settings);
    return style;
}

bool marks_make(Marks *marks, const World *world, const Layer *layer, int width, int height, Error *error)
{
    const Scene *scene = world->scene;
    size_t rows = 0;
    for (int i = 0; i < scene->cloud_count; i++)
        if (layer_shows_cloud(scene, layer, &scene->clouds[i])) rows += cloud_rows(&world->particles.clouds[i]);
    if (!room_for(&marks->room, world->compute, rows * CLOUD_ROW * sizeof(Mark), error)) return false;

    marks->count = 0;
    marks->path = -1;
    for (int i = 0; i < scene->cloud_count; i++) {
        const Cloud *cloud = &world->particles.clouds[i];
        if (!layer_shows_cloud(scene, layer, cloud->settings)) continue;
        LAUNCH(smoke_program(world->smoke, "kernels/render/points/sprites.cl"), "mark_particles", cloud_extent(cloud),
               marks->room.buffer, marks->count, cloud->state, styling_of(world, i, width, height), world->smoke->dye,
               world->smoke->dye_grid, world->shapes->store);
        marks->count += cloud_rows(cloud) * CLOUD_ROW;
        if (marks->path < 0) marks->path = cloud->settings->path;
    }
    return compute_check(world->compute, error);
}
