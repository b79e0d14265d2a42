#include "sim/lbm/time_step.h"

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/shape.h"
#include "sim/lbm/setting.h"

static const double longest_step = 1.0 / 120; /* s, so that slow water still moves in every frame */
static const double least_depth = 6;          /* cells */
static const double most_viscosity =
    1.0 / 6; /* lattice units; the relaxation time is then 1, at which a cell forgets the stress that levels hand on */
static const double most_tension = 0.005;     /* lattice units */
static const double growth_in_crossing = 0.1; /* of the step, while sound crosses the water once */
static const double sound_speed = 0.57735;    /* cells in a step */

double pace_longest_step(const Scene *scene, double speed, double depth)
{
    const WaterSettings *water = &scene->water;
    const double cell = scene_cell_size(scene), gravity = vector_length(scene->domain.gravity.at);
    double step = longest_step;
    if (speed > 0) step = fmin(step, water->lattice_speed * cell / speed);
    if (gravity > 0) step = fmin(step, sqrt(water->compression * cell / (3 * gravity * fmax(depth, least_depth))));
    if (water->viscosity > 0)
        step = fmin(step, most_viscosity * (water->levels > 1 ? 0.5 : 1) * cell * cell / water->viscosity);
    if (water->surface_tension > 0)
        step = fmin(step, sqrt(most_tension * water->density * pow(cell, 3) / water->surface_tension));
    return step;
}

/* The greatest speed that walls and parts give the water about now, in m/s. */
static double pace_driven_speed(const Scene *scene, double time)
{
    double speed = 0;
    for (int wall = 0; wall < scene->wall_count; wall++)
        speed = fmax(speed, vector_length(scene->walls[wall].velocity.at));
    const Parts *const lists[] = {&scene->emitters, &scene->pumps};
    for (int list = 0; list < COUNT_OF(lists); list++)
        for (const Part *part = lists[list]->at; part < lists[list]->at + lists[list]->count; part++)
            if (time + TILE_UPDATE_INTERVAL * longest_step >= part->start && !(time >= part->stop))
                speed = fmax(speed, vector_length(part->velocity.at));
    return speed;
}

static double depth_of(const Scene *scene, const int low[3], const int high[3])
{
    double down[3] = {0}, depth = 0;
    vector_add(down, 1, scene->domain.gravity.at);
    vector_normalise(down);
    for (int axis = 0; axis < 3; axis++) depth += fabs(down[axis]) * max_int(high[axis] - low[axis], 0);
    return depth;
}

/* Grows the box round the parts, and gives about how many cells they hold. */
static double enclose(const Scene *scene, const Parts *parts, int low[3], int high[3])
{
    const Bounds bounds = setting_bounds(scene, &scene->domain.gravity);
    double cells = 0;
    for (const Part *part = parts->at; part < parts->at + parts->count; part++) {
        int from[3], to[3];
        if (!setting_cells_of(scene, &bounds, shape_of_part(scene, part), 0, from, to)) continue;
        double volume = part->box.count ? 1 : scene->dimensions == 3 ? M_PI / 6 : M_PI / 4;
        for (int axis = 0; axis < 3; axis++) {
            low[axis] = min_int(low[axis], from[axis]);
            high[axis] = max_int(high[axis], to[axis]);
            volume *= to[axis] - from[axis];
        }
        cells += volume;
    }
    return cells;
}

static double starting_speed(const Scene *scene)
{
    double speed = pace_driven_speed(scene, 0);
    for (int i = 0; i < scene->fills.count; i++) speed = fmax(speed, vector_length(scene->fills.at[i].velocity.at));
    return speed;
}

enum { NOWHERE = 1 << 29 };

double pace_first_step(const Scene *scene)
{
    int low[3] = {NOWHERE, NOWHERE, NOWHERE}, high[3] = {-NOWHERE, -NOWHERE, -NOWHERE};
    enclose(scene, &scene->fills, low, high);
    const double sea = scene->sea_count ? scene->seas->depth / scene_cell_size(scene) : 0;
    return pace_longest_step(scene, starting_speed(scene), fmax(depth_of(scene, low, high), sea));
}

double pace_next_step(const Water *water)
{
    const Scene *scene = water->scene;
    const Survey *survey = &water->survey;
    const double step = water->time_step, gravity = vector_length(scene->domain.gravity.at);
    const double reached = survey->speed * water_speed_unit(water) + gravity * TILE_UPDATE_INTERVAL * step;
    const double speed = fmax(fmax(reached, water->visitor_speed),
                              fmax(pace_driven_speed(scene, water->time), shapes_fastest(water->shapes)));
    const double depth = depth_of(scene, survey->liquid_low, survey->liquid_high);
    const double longest = pace_longest_step(scene, speed, depth);
    if (longest < step / 1.1) return longest;
    if (longest < step * 1.1) return step;

    /* A longer step squeezes the water further under its weight, which must not set it ringing. */
    const double crossing = fmax(depth, least_depth) / sound_speed;
    return step * (1 + fmin(0.05, growth_in_crossing * TILE_UPDATE_INTERVAL / crossing));
}

WaterCost pace_cost(const Scene *scene)
{
    int low[3] = {0}, high[3] = {0};
    const double cells = enclose(scene, &scene->fills, low, high) + enclose(scene, &scene->emitters, low, high);
    const double depth = depth_of(scene, low, high), start = starting_speed(scene);
    const double speed =
        sqrt(start * start + 2 * vector_length(scene->domain.gravity.at) * depth * scene_cell_size(scene));
    return (WaterCost){1 / pace_longest_step(scene, speed, depth), cells};
}
