/* Finds the cells of a level set that give off particles. What a cell gives is its share of volume: see volume.cl. */
#pragma once

#include "kernels/sim/grid/components.cl"
#include "kernels/sim/levelset/spray.h"
#include "kernels/sim/levelset/surface_shape.cl"
#include "kernels/sim/spray/plan.cl"

#define LEAST_PARCEL 1e-3f /* cells */
#define DRY_PHI 0.6f       /* a cell with this φ has no volume */

/* A cell becomes parcels if its share has lost its liquid, or if it is a ridge of φ that no longer dips under 0.
 * `plans` has an int for each cell, as in plan.h. The rows' `entries` start as zeros. */
__kernel void plan_births(__global int *plans, __global int *entries, __global const int *shares,
                          __global const float *phi, __global const float *velocity,
                          __global const float *open_fractions, Grid grid, SprayStep step, SprayRates rates,
                          LevelSetExchange exchange)
{
    const bool sprays = rates.drops + rates.whitewater > 0.0f;
    const float scale = 1.0f / rates.unit_speed;
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes own = load(phi + span.index), volume = to_float(load_ints(shares + span.index)) / exchange.unit;
        const int_lanes may_give = in_row(grid, span) & (volume > LEAST_PARCEL) & (own > (sprays ? -0.5f : 0.0f));
        int_lanes plan = 0;
        if (any_lane(may_give)) {
            const SurfaceShape shape = surface_shape(phi, velocity, grid, span.index);
            SurfaceMotion motion = {shape.curvature, (lanes)0.0f, (lanes)0.0f, scale * scale * shape.eddy_squared};
            FOR_EACH_AXIS (axis) {
                motion.rise += scale * shape.velocity.at[axis] * shape.outward.at[axis];
                motion.speed_squared += scale * scale * shape.velocity.at[axis] * shape.velocity.at[axis];
            }
            if (sprays)
                plan = own < 0.5f ? plan_spray(motion, volume, rates,
                                               hash_mix(as_uint_lanes(span.index + LANE_NUMBERS) + step.rng_seed))
                                  : 0;
            const int_lanes is_thin =
                (own > 0.0f) & (shape.least_beside > 0.0f) & ((own >= 1.0f) | (motion.speed_squared > 1.0f));
            if (exchange.sheds_thin_water)
                plan = is_thin ? (plan & ~(255 << PLAN_DROPS)) | plan_parcels(volume, rates) : plan;
            plan = may_give & hangs_freely(open_fractions, exchange.solid_count, grid, span, step.down) ? plan : 0;
        }
        store_ints(plans + span.index, plan);
        if (any_lane(plan != 0))
            atomic_add(entries + 2 * (exchange.rows + span.at[2] * grid.cells[1] + span.at[1]),
                       (int)sum_of_lanes(to_float(births_in(plan))));
    }
}

/* Follows the births, which read φ round their cells. Each has left in `plans` the cells of volume that it took. */
__kernel void erode_surface(__global float *phi, __global const float *taken, __global const int *shares, Grid grid)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const int index = own_span(grid, x).index;
        const lanes volume = load(taken + index), own = load(phi + index);
        if (any_lane(volume > (lanes)0.0f))
            store(phi + index,
                  volume > 0.0f ? (load_ints(shares + index) == 0 ? greater(own, DRY_PHI) : own + volume) : own);
    }
}
