#include "sim/levelset/emitters.h"

#include <math.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "kernels/sim/levelset/phi.h"
#include "sim/levelset/phi.h"
#include "sim/levelset/volume.h"

/* In cells. A sphere of this radius holds a cell's centre wherever it lies, since √3 / 2 is less. */
static const float least_half_width = 0.9F;
/* Across a face and along a ray. This many rays measure a disc to 1%. */
enum { LEAST_RAYS = 24, SAMPLES_AT_ONCE = 16 };

static double speed_of(const Part *emitter)
{
    return emitter->velocity.count ? vector_length(emitter->velocity.at) : 0;
}

/* Widens a shape that the level set could not hold. */
static Shape resolved(const MacGrid *mac, Shape shape)
{
    const float least = least_half_width * (float)mac->cell_size;
    if (shape.radius > 0) shape.radius = fmaxf(shape.radius, least);
    for (int axis = 0; axis < mac->dimensions && shape.radius == 0 && !shape.sdf; axis++)
        shape.half_sides[axis] = fmaxf(shape.half_sides[axis], least);
    return shape;
}

void emitters_fill(LevelSet *liquid)
{
    const MacGrid *mac = &liquid->mac;
    const EmitterTrails *trails = &liquid->trails;
    for (int i = 0; i < mac->scene->emitters.count; i++) {
        const Part *part = &mac->scene->emitters.at[i];
        if (!part_acts(part, mac_grid_time(mac))) continue;
        const Shape given = shapes_find(mac->shapes, part), shape = resolved(mac, given);
        const bool is_metered = speed_of(part) > 0 && !trails->starts[i];
        const float *move = trails->moves[i];
        const bool outruns = hypotf(hypotf(move[0], move[1]), move[2]) > speed_of(part) * mac_grid_time_step(mac);
        if (is_metered && outruns) {
            Shape before = shape;
            for (int axis = 0; axis < mac->dimensions; axis++) before.centre[axis] -= move[axis];
            phi_combine(liquid, before, (Trail){0}, COMBINE_REFILL);
        }
        phi_combine_widened(liquid, shape, given, trail_of(trails, i, shape, (float)mac->cell_size),
                            is_metered && !outruns ? COMBINE_REFILL : COMBINE_UNION);
    }
}

/* Casts the rays that start on the upstream face across `axis` of the box from `low` to `high`. */
static void cast_from_face(LevelSet *liquid, const Part *part, Shape shape, const double low[3], const double high[3],
                           int axis)
{
    const MacGrid *mac = &liquid->mac;
    const double *velocity = part->velocity.at, cell = mac->cell_size;
    InflowRays rays = {.cell_size = (float)cell,
                       .clearance = (least_half_width + 1) * (float)cell,
                       .seed = hash_mix(3 * (uint32_t)mac->steps + (uint32_t)axis)};
    /* Flicker dims the velocity by half its depth on average. */
    double volume = fabs(velocity[axis]) * (1 - part->flicker / 2) * mac_grid_time_step(mac), longest = INFINITY;
    int counts[2] = {1, 1};
    for (int k = 0, across = 0; k < mac->dimensions; k++) {
        const double side = high[k] - low[k], direction = velocity[k] / speed_of(part);
        rays.direction.at[k] = (float)direction;
        rays.end.at[k] = (float)(direction > 0 ? high[k] : low[k]);
        rays.first.at[k] = (float)(direction > 0 ? low[k] : high[k]);
        if (direction != 0) longest = fmin(longest, side / fabs(direction));
        if (k == axis) continue;
        counts[across] = max_int(LEAST_RAYS, 2 * (int)ceil(side / cell));
        const double pitch = side / counts[across];
        rays.pitch[across++].at[k] = (float)pitch;
        rays.first.at[k] = (float)(low[k] + pitch / 2);
        volume *= pitch;
    }
    rays.samples = SAMPLES_AT_ONCE * (1 + (int)(2 * longest / cell / SAMPLES_AT_ONCE));
    rays.flow = (float)(volume / pow(cell, mac->dimensions) * volume_unit(mac));
    if (!(rays.flow > 0)) return;
    const Extent extent = {1, counts[0], counts[1]};
    LAUNCH(mac->kernels, "cast_inflow", extent, liquid->shares, liquid->sources, mac->scratch, liquid->phi, mac->grid,
           liquid->open_fractions, mac_grid_solids(mac).count, mac->shapes->store, shape, rays);
}

static void meter(LevelSet *liquid, const Part *part)
{
    const MacGrid *mac = &liquid->mac;
    const Shape shape = shapes_find(mac->shapes, part);
    double low[3] = {0}, high[3] = {0};
    for (int axis = 0; axis < mac->dimensions; axis++) {
        const double reach = shape.half_sides[axis] + shape.radius;
        low[axis] = fmax(shape.centre[axis] - reach, 0);
        high[axis] = fmin(shape.centre[axis] + reach, mac->grid.cells[axis] * mac->cell_size);
        if (high[axis] < low[axis]) return;
    }
    for (int axis = 0; axis < mac->dimensions; axis++) cast_from_face(liquid, part, shape, low, high, axis);
}

void emitters_meter(LevelSet *liquid)
{
    const MacGrid *mac = &liquid->mac;
    const Parts *emitters = &mac->scene->emitters;
    liquid->has_sources = false;
    for (const Part *part = emitters->at; part < emitters->at + emitters->count; part++) {
        if (!part_acts(part, mac_grid_time(mac)) || speed_of(part) == 0) continue;
        if (!liquid->sources) liquid->sources = grid_buffer(mac->compute, mac->grid, 1);
        if (!liquid->has_sources) compute_clear(mac->compute, liquid->sources);
        liquid->has_sources = true;
        meter(liquid, part);
    }
    if (liquid->has_sources)
        LAUNCH(mac->kernels, "convert_counts", grid_extent(mac->grid, 0), liquid->sources, mac->grid,
               1 / (volume_unit(mac) * mac_grid_cells_per_speed(mac)), 1);
}
