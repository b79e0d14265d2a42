/* Interface cells give off the particles that plan_births has planned. A work item has a row. */
#pragma once

#include "kernels/sim/spray/emit.cl"

#include "kernels/sim/lbm/spray.h"
#include "kernels/sim/lbm/surface_shape.cl"
#include "kernels/sim/lbm/tile_lookup.cl"

/* It reads its neighbours' states, which no cell changes meanwhile. */
INLINE SurfaceCell describe_surface(TileContext context, int cell, TileLayout layout, LbmCell water, SprayStep step,
                                    LbmExchange exchange)
{
    const Floats own = own_floats(context, cell);
    const float state = *PLANE(own, PLANE_STATE);
    const Neighbourhood around = look_around(context, cell);
    const Span span = world_span(context, cell);
    const float3 gravity = (float3)(exchange.gravity[0], exchange.gravity[1], exchange.gravity[2]);
    SurfaceCell surface = {(int3)(span.at[0], span.at[1], span.at[2]),
                           exchange.speed_unit * (as_vector(water.velocity) - 0.5f * gravity),
                           as_vector(surface_shape(&around, state, step.down).outward),
                           (float3)0.0f,
                           fill_of(state),
                           exchange.speed_unit * root(eddy_speed_squared(water))};
    if (layout.colour)
        surface.dye =
            (float3)(*PLANE(own, layout.colour), *PLANE(own, layout.colour + 1), *PLANE(own, layout.colour + 2));
    return surface;
}

INLINE void emit_from_cell(TileContext context, int cell, TileLayout layout, int plan, Births *births, SprayStep step,
                           LbmExchange exchange)
{
    const Floats own = own_floats(context, cell);
    LbmCell water = cell_of(PLANE(own, layout.moments));
    const SurfaceCell surface = describe_surface(context, cell, layout, water, step, exchange);
    const float mass = step.cell_mass * *PLANE(own, PLANE_MASS);
    uint rng = hash_of_cell(surface.cell) + step.rng_seed;
    if (PLANNED(plan, PLAN_PARCELS)) {
        /* With the pool full, the cell empties all the same, and its mass falls unseen. */
        const int count = LESSER_OF(PLANNED(plan, PLAN_PARCELS), births->room);
        count_clamps(context, count <= 0);
        if (count > 0) emit_parcels(births, surface, mass, count, step, &rng);
        if (count > 0) *PLANE(own, PLANE_MASS) = 0.0f;
        *PLANE(own, PLANE_PENDING) = state_of(0.0f, CELL_INTERFACE | CONVERT_EMPTY);
        stamp_header(context, HEADER_CONVERTING, exchange.stamp);
    } else if (PLANNED(plan, PLAN_DROPS)) {
        const float4 taken =
            emit_drops(births, surface, 0.5f * greater(mass, 0.0f), PLANNED(plan, PLAN_DROPS), step, &rng) /
            step.cell_mass;
        *PLANE(own, PLANE_MASS) -= taken.w;
        const float pending = *PLANE(own, PLANE_PENDING);
        *PLANE(own, PLANE_PENDING) = state_of(pending - taken.w, flags_of(pending));
        water.velocity = as_point(as_vector(water.velocity) - taken.xyz / exchange.speed_unit);
        change_moments(PLANE(own, layout.moments), water, true);
    }
    emit_whitewater(births, surface, SPRAY_MIST, PLANNED(plan, PLAN_MIST), step, &rng);
    emit_whitewater(births, surface, SPRAY_BUBBLE, PLANNED(plan, PLAN_BUBBLES), step, &rng);
}

__kernel void emit_spray(TILE_PARAMETERS, __global float *pool, SprayStep step, LbmExchange exchange,
                         __global const int *plans, __global const int2 *entries, __global const uint *free_masks)
{
    const int tile = layout.first + get_global_id(1), first_entry = exchange.rows + tile * TILE_ROW_COUNT;
    if (entries[first_entry].x == entries[first_entry + TILE_ROW_COUNT].x) return;
    OPEN_TILE(context);
    for (int row = get_global_id(0); row < TILE_ROW_COUNT; row += get_global_size(0)) {
        if (entries[first_entry + row].x == entries[first_entry + row + 1].x) continue;
        Births births = births_of(pool, entries, free_masks, exchange.rows, first_entry + row);
        for (int cell = row * TILE_X; cell < (row + 1) * TILE_X; cell++) {
            const int plan = plans[(long)tile * TILE_CELLS + cell];
            if (plan) emit_from_cell(context, cell, layout, plan, &births, step, exchange);
        }
    }
}
