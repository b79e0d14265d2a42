/* Finds the interface cells that give off particles, and counts the births of each row. */
#pragma once

#include "kernels/sim/lbm/free_surface.cl"
#include "kernels/sim/lbm/spray.h"
#include "kernels/sim/lbm/surface_shape.cl"
#include "kernels/sim/spray/plan.cl"

#define THINNEST_SHEET 0.9f /* cells */
#define LEAST_SHEAR 0.1f    /* the change of speed across a cell, as a share of the speed */
#define BURIED_THICKNESS 1.5f
#define LEAST_ANCHOR 0.2f /* the thickness of supported liquid beside a cell, of which it is then a part */

/* An airborne cell becomes parcels if it is part of a sheet or a thread that the grid cannot hold. So it does if it has
 * no wet cell ahead: mass moves only between wet cells, and it would hang in the air. */
INLINE int_lanes is_too_thin(const Neighbourhood *around, lanes state, SurfaceShape shape, Point velocity)
{
    if (!any_lane(is_airborne(state))) return 0;
    const lanes moving = wet_ahead(around, velocity);
    return is_airborne(state) & (((shape.thickness < THINNEST_SHEET) & (shape.anchored < LEAST_ANCHOR)) |
                                 (moving * moving < 0.25f * squared_length(velocity)));
}

/* Thin water that touches a body of liquid and moves as one with it is only the grid's debris, such as the corner of a
 * falling block. It empties into its neighbours, which changes no momentum. */
INLINE int_lanes is_debris(SurfaceShape shape, SurfaceMotion motion)
{
    return (shape.anchored > 0.0f) & (motion.eddy_squared < LEAST_SHEAR * LEAST_SHEAR * motion.speed_squared);
}

/* `plans` has an int for each cell, as in plan.h. The rows' `entries` start as zeros. */
__kernel void plan_births(TILE_PARAMETERS, SprayStep step, SprayRates rates, LbmExchange exchange, __global int *plans,
                          __global int *entries)
{
    OPEN_TILE(context);
    const int tile = layout.first + get_global_id(1);
    const bool sprays = rates.drops + rates.whitewater + rates.pockets > 0.0f;
    const float scale = exchange.speed_unit / rates.unit_speed;
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(context, cell);
        const lanes state = load(PLANE(own, PLANE_STATE));
        const int_lanes is_surface =
            is_kind(state, CELL_INTERFACE) & is_kind(load(PLANE(own, PLANE_PENDING)), CELL_INTERFACE);
        int_lanes plan = 0;
        if (any_lane(sprays ? is_surface : is_surface & is_airborne(state))) {
            const Neighbourhood around = look_around(context, cell);
            const SurfaceShape shape = surface_shape(&around, state, step.down);
            const LbmCell water = cell_of(PLANE(own, layout.moments));
            const lanes mass = load(PLANE(own, PLANE_MASS)), fill = fill_of(state);
            SurfaceMotion motion = {shape.curvature * saturate(6.0f * fill * (1.0f - fill)), 0.0f,
                                    scale * scale * squared_length(water.velocity),
                                    scale * scale * eddy_speed_squared(water)};
            uint_lanes rng = step.rng_seed;
            FOR_EACH_AXIS (axis) {
                motion.rise += scale * water.velocity.at[axis] * shape.outward.at[axis];
                rng = hash_mix(rng + as_uint_lanes(coordinate(world_span(context, cell), axis)));
            }
            plan = plan_spray(motion, mass, rates, rng);
            const int_lanes whole = (plan & ~(255 << PLAN_DROPS)) | plan_parcels(mass, rates);
            const int_lanes is_thin = is_surface & is_too_thin(&around, state, shape, water.velocity) & (mass > 0.0f);
            const int_lanes rejoins = is_thin & is_debris(shape, motion);
            plan = rejoins ? 0 : is_thin ? whole : plan;
            if (any_lane(rejoins)) {
                store_where(PLANE(own, PLANE_PENDING), state_of(0.0f, CELL_INTERFACE | CONVERT_EMPTY), rejoins);
                stamp_header(context, HEADER_CONVERTING, exchange.stamp);
            }
            /* A pocket of air that is smaller than a cell is about to be filled. */
            const int_lanes is_buried = has_flag(state, INTERFACE_NO_GAS);
            const int_lanes is_pocket = (shape.thickness > BURIED_THICKNESS) & (fill < NEARLY_FULL);
            plan = is_buried ? (is_pocket ? plan_pocket(1.0f - fill, rates, rng) : 0) : plan;
            plan = is_surface ? plan : 0;
        }
        *(__global int_lanes *)(plans + (long)tile * TILE_CELLS + cell) = plan;
        if (any_lane(plan != 0))
            atomic_add(entries + 2 * (exchange.rows + tile * TILE_ROW_COUNT + cell / TILE_X),
                       (int)sum_of_lanes(to_float(births_in(plan))));
    }
}
