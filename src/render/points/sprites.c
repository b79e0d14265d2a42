#include "render/points/sprites.h"

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/clouds.h"

_Static_assert((int)SPRITE_STOPS == (int)MAX_STOPS, "a style holds any gradient");
_Static_assert(32 * CLEAR_WORDS >= MAX_OBSTACLES, "a style has a bit for each obstacle");

static const double longest_streak = 0.08; /* of the domain's height; a straight line would stray from the path */

static void set_gradient(SpriteStyle *style, const CloudSettings *settings)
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

static void set_projection(SpriteStyle *style, const SpriteView *view, const double sides[3])
{
    const int width = view->width, height = view->height;
    style->to_pixels[0][0] = (float)(width / sides[0]);
    style->to_pixels[1][1] = (float)(height / sides[1]);
    const Scene3d *scene3d = view->scene3d;
    if (!scene3d) return;
    const ViewCamera eye = scene3d->camera;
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
    style->obstacle_count = scene3d->shapes->obstacle_count;
    for (int i = 0; i < style->obstacle_count; i++)
        if (obstacle_kind(scene3d->shapes, &scene3d->environment, i) == OBSTACLE_CLEAR)
            style->clear_obstacles[i / 32] |= 1U << i % 32;
}

static SpriteStyle style_of(const SpriteView *view, int index)
{
    const WorldView *world = view->world;
    const int height = view->height;
    const Cloud *cloud = &world->clouds[index];
    const CloudSettings *settings = cloud->settings;
    double sides[3];
    scene_sides(world->scene, sides);
    /* Quality changes the number of particles. Their size makes up for that, so that together they cover the same
     * area. */
    const double size = settings->size * sqrt((double)world->written->clouds[index].count / cloud->count);
    const bool fades = !isnan(settings->lifetime) && settings->fade > 0;
    SpriteStyle style = {.home = cloud->box,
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
        style.dye_cells[axis] = (float)(world->cloud_dye.grid.cells[axis] / sides[axis]);
    set_projection(&style, view, sides);
    set_gradient(&style, settings);
    return style;
}

int sprites_count(const WorldView *world, const Layer *layer)
{
    const Scene *scene = world->scene;
    int rows = 0;
    for (int i = 0; i < scene->cloud_count; i++)
        if (layer_shows_cloud(scene, layer, &scene->clouds[i])) rows += cloud_rows(&world->clouds[i]);
    return rows * CLOUD_ROW;
}

int sprites_path(const WorldView *world, const Layer *layer)
{
    const Scene *scene = world->scene;
    for (const CloudSettings *cloud = scene->clouds; cloud < scene->clouds + scene->cloud_count; cloud++)
        if (layer_shows_cloud(scene, layer, cloud) && cloud->path >= 0) return cloud->path;
    return -1;
}

void sprites_make(cl_mem sprites, const SpriteView *view, const Layer *layer)
{
    const WorldView *world = view->world;
    const Scene *scene = world->scene;
    int first = 0;
    for (int i = 0; i < scene->cloud_count; i++) {
        const Cloud *cloud = &world->clouds[i];
        if (!layer_shows_cloud(scene, layer, cloud->settings)) continue;
        LAUNCH(program_get(world->compute, "kernels/render/points/sprites.cl", scene->dimensions), "make_sprites",
               cloud_extent(cloud), sprites, first, cloud->state, style_of(view, i), world->cloud_dye.buffer,
               world->cloud_dye.grid, world->shapes->store);
        first += cloud_rows(cloud) * CLOUD_ROW;
    }
}
