#include "render/points/sprites.h"

#include "core/base/numbers.h"
#include "core/scene/clouds.h"
#include "render/points/point_view.h"

_Static_assert((int)SPRITE_STOPS == (int)MAX_STOPS, "a style holds any gradient");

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
    double size = settings->size * sqrt((double)world->written->clouds[index].count / cloud->count);
    /* On a screen of another shape they keep their size in metres, unless they have all of a larger domain to cover. */
    const double *written = world->written->domain.size.at, *now = world->scene->domain.size.at;
    size *= written[1] / now[1];
    if (!part_shape_count(&settings->home) && !settings->plant.axiom[0])
        size *= sqrt(now[0] * now[1] / (written[0] * written[1]));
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
    style.view = point_view_of(world->scene, view->scene3d, view->width, height);
    style.radius *= (float)(sides[1] * pixels_per_metre(world->scene, view->scene3d, height) / height);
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
