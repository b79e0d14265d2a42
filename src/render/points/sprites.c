#include "render/points/sprites.h"

#include "core/base/numbers.h"
#include "core/scene/clouds.h"
#include "core/scene/keys.h"
#include "core/scene/places.h"
#include "core/scene/shape.h"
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

/* A length that tells how large a cloud's home is in this scene's domain. */
static double home_length(const Scene *scene, const Cloud *cloud)
{
    Part home = cloud->settings->home;
    for (const Parameter *key = particle_keys; key->name; key++)
        if (key->offset < sizeof home) scene_place(scene, key, (char *)&home + key->offset);
    const bool is_plant = cloud->settings->plant.axiom[0];
    if (is_plant) home = (Part){.box = home.fit};
    const Shape bounds = shape_of_part(scene, &home);
    const double half[2] = {bounds.half_sides[0] + bounds.radius, bounds.half_sides[1] + bounds.radius};
    /* A plant, a text or a picture keeps its proportions. */
    if (is_plant) return fmin(half[0] / cloud->plant_sides[0], half[1] / cloud->plant_sides[1]);
    if (cloud->is_on_sdf && !home.outline)
        return fmin(half[0] / cloud->box.half_sides[0], half[1] / cloud->box.half_sides[1]);
    return sqrt(half[0] * half[1]);
}

/* In a domain that has taken the screen's shape, particles grow with their home, so they cover as much of it. */
static double size_on_screen(const WorldView *world, const Cloud *cloud)
{
    const double *written = world->written->domain.size.at, *now = world->scene->domain.size.at;
    if (written[0] == now[0] && written[1] == now[1]) return 1;
    const double growth = home_length(world->scene, cloud) / home_length(world->written, cloud);
    return written[1] / now[1] * (isnormal(growth) ? growth : 1);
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
    const double size = settings->size * sqrt((double)world->written->clouds[index].count / cloud->count) *
                        size_on_screen(world, cloud);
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
