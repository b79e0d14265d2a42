#include "sim/lbm/time_step.h"

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/shape.h"
#include "sim/lbm/parameters.h"

static const double longest_step = 1.0 / 120; /* s, so that slow liquid still moves in every frame */
static const double least_depth = 6;          /* cells */
/* In lattice units. It gives a relaxation time of 1, at which a collision leaves no stress for AMR to rescale. */
static const double most_viscosity = 1.0 / 6;
static const double most_tension = 0.005;      /* lattice units */
static const double growth_in_crossing = 0.1;  /* the step's relative growth while sound crosses the liquid once */
static const double crossings_to_release = 16; /* rings the liquid by 4% of its hydrostatic pressure */
static const double dead_band = 1.1;           /* the ratio to its limit within which the step is left as it is */
static const double sound_speed = 0.57735;     /* cells in a step: 1 / √3 */

/* The step Δt is the longest that all these limits allow, for the cell size Δx:
 *
 *     CFL condition, or Mach number   u Δt / Δx ≤ water.lattice_speed   (the Mach number is √3 times this)
 *     compressibility                 3 g depth Δt² / Δx ≤ water.compression, the hydrostatic δρ at the bottom
 *     viscosity                       ν Δt / Δx² ≤ 1/6, or half of that with AMR
 *     capillary waves                 σ Δt² / (ρ Δx³) ≤ 0.005 */
double time_step_limit(const Scene *scene, double speed, double depth)
{
    const WaterSettings *settings = &scene->water;
    const double cell = scene_cell_size(scene), gravity = vector_length(scene->domain.gravity.at);
    double step = longest_step;
    if (speed > 0) step = fmin(step, settings->lattice_speed * cell / speed);
    if (gravity > 0) step = fmin(step, sqrt(settings->compression * cell / (3 * gravity * fmax(depth, least_depth))));
    if (settings->viscosity > 0)
        step = fmin(step, most_viscosity * (settings->levels > 1 ? 0.5 : 1) * cell * cell / settings->viscosity);
    if (settings->surface_tension > 0)
        step = fmin(step, sqrt(most_tension * settings->density * pow(cell, 3) / settings->surface_tension));
    return step;
}

/* Returns the greatest speed that walls, emitters and pumps impose before the next tile update, in m/s. */
static double driven_speed(const Scene *scene, double time)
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

/* Returns the extent of a box of cells along gravity. */
static double depth_of(const Scene *scene, const int low[3], const int high[3])
{
    double down[3] = {0}, depth = 0;
    vector_add(down, 1, scene->domain.gravity.at);
    vector_normalise(down);
    for (int axis = 0; axis < 3; axis++) depth += fabs(down[axis]) * max_int(high[axis] - low[axis], 0);
    return depth;
}

/* Grows the box to enclose the parts, and returns about how many cells they hold. */
static double enclose(const Scene *scene, const Parts *parts, int low[3], int high[3])
{
    const Bounds bounds = lbm_bounds(scene, &scene->domain.gravity);
    double cells = 0;
    for (const Part *part = parts->at; part < parts->at + parts->count; part++) {
        int from[3], to[3];
        if (!lbm_cells_of_shape(scene, &bounds, shape_of_part(scene, part), 0, from, to)) continue;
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
    double speed = driven_speed(scene, 0);
    for (int i = 0; i < scene->fills.count; i++) speed = fmax(speed, vector_length(scene->fills.at[i].velocity.at));
    return speed;
}

enum { NOWHERE = 1 << 29 };

double time_step_first(const Scene *scene, double base_depth)
{
    int low[3] = {NOWHERE, NOWHERE, NOWHERE}, high[3] = {-NOWHERE, -NOWHERE, -NOWHERE};
    enclose(scene, &scene->fills, low, high);
    const double base_cells = base_depth / scene_cell_size(scene);
    return time_step_limit(scene, starting_speed(scene), fmax(depth_of(scene, low, high), base_cells));
}

/* Returns the depth in cells. Liquid in flight has no pressure, and adds nothing to it. An impact does, but the limit
 * on speed answers for that, so the depth ends at the box round all liquid and its interface layer. Liquid that a
 * control holds up has no pressure either, but the control acts only every few steps, so there the box counts.
 * So it does with air, which can hold liquid up by suction. */
static double measured_depth(const LbmSolver *lbm)
{
    const FlowSummary *summary = &lbm->summary;
    const double box = depth_of(lbm->scene, summary->liquid_low, summary->liquid_high) + 1;
    return lbm->scene->control_count || lbm->scene->water.air ? box : fmin(summary->depth, box);
}

/* Returns the tile updates in which sound crosses liquid of this depth in cells. */
static double crossing_time(double depth)
{
    return fmax(depth, least_depth) / sound_speed / TILE_UPDATE_INTERVAL;
}

double time_step_next(const LbmSolver *lbm)
{
    const Scene *scene = lbm->scene;
    const double step = lbm->time_step, gravity = vector_length(scene->domain.gravity.at);
    const double reached = lbm->summary.speed * lbm_speed_unit(lbm) + gravity * REPORT_HORIZON * step;
    const double speed =
        fmax(fmax(reached, lbm->brush_speed), fmax(driven_speed(scene, lbm->time), shapes_max_speed(lbm->shapes)));
    const double depth = measured_depth(lbm), longest = time_step_limit(scene, speed, depth);
    if (longest < step / dead_band) return longest;
    if (longest < step * dead_band) return step;

    /* Speed and pressure swing as sound crosses the liquid. A step that followed them would pump that sound. */
    return step * (1 + fmin(0.05, growth_in_crossing / crossing_time(depth)));
}

/* A step that is s times that of rest leaves an account of up to 1 / s² times the hydrostatic δρ. Releasing it within
 * n crossings rings the liquid by 2 / (π n) of the account, so n grows alike. */
double time_step_released_share(const LbmSolver *lbm)
{
    const double depth = measured_depth(lbm);
    const double ratio = fmin(lbm->time_step / time_step_limit(lbm->scene, 0, depth), 1);
    return ratio * ratio / (crossings_to_release * crossing_time(depth));
}

double time_step_for_brushes(const LbmSolver *lbm)
{
    const double longest = time_step_limit(lbm->scene, lbm->brush_speed, 0);
    return longest < lbm->time_step / dead_band ? longest : lbm->time_step;
}

LbmCost estimate_lbm_cost(const Scene *scene)
{
    int low[3] = {0}, high[3] = {0};
    const double cells = enclose(scene, &scene->fills, low, high) + enclose(scene, &scene->emitters, low, high);
    const double depth = depth_of(scene, low, high), start = starting_speed(scene);
    const double speed =
        sqrt(start * start + 2 * vector_length(scene->domain.gravity.at) * depth * scene_cell_size(scene));
    return (LbmCost){1 / time_step_limit(scene, speed, depth), cells};
}
