/* The kernels of a level set that take the spray one particle at a time. Mass passes only to and from cells that no
 * obstacle cuts, since a cut cell may lie on either side of a thin wall. */
#include "kernels/sim/spray/bubbler.cl"
#include "kernels/sim/spray/drops.cl"
#include "kernels/sim/spray/emit.cl"
#include "kernels/sim/spray/follow.cl"

#include "kernels/sim/levelset/spray.h"
#include "kernels/sim/levelset/surface_shape.cl"

INLINE int index_at(Grid grid, int3 cell)
{
    return span_at(grid, cell.x, cell.y, cell.z).index;
}

INLINE bool is_whole(__global const float *open_fractions, int index, LevelSetExchange exchange)
{
    return !exchange.solid_count || open_fractions[index] > 0.999f;
}

/* φ is extrapolated from the cell's centre, and each component of the velocity interpolated between its two faces. */
INLINE LiquidSample sample_liquid(__global const float *phi, __global const float *velocity, Grid grid, int index,
                                  float3 offset)
{
    Point gradient, flow;
    FOR_EACH_AXIS (axis) {
        const int stride = stride_of(grid, axis);
        __global const float *face = velocity + axis * grid.plane + index;
        gradient.at[axis] = slope(phi + index, stride);
        flow.at[axis] = blend(face[0], face[stride], 0.5f + as_point(offset).at[axis]);
    }
    const float3 outward = as_vector(gradient);
    return (LiquidSample){-phi[index] - inner(outward, offset), as_vector(flow),
                          outward / greater(root(inner(outward, outward)), 1.0f)};
}

__kernel void probe_liquid(__global float *pool, __global const float *phi, __global const float *velocity,
                           __global const float *open_fractions, Grid grid, SprayStep step, LevelSetExchange exchange)
{
    FOR_EACH_SLOT (slot) {
        const Particle particle = particle_at(pool, slot);
        const int flags = FLAGS(particle);
        if ((flags & SPRAY_KIND) <= SPRAY_LEFT) continue;
        const int3 cell = cell_of_particle(step.grid, particle);
        const int index = index_at(grid, cell);
        const float3 offset = vector_of(particle, SPRAY_POSITION) / step.grid.cell_size - to_floats(cell) - 0.5f;
        LiquidSample liquid = sample_liquid(phi, velocity, grid, index, offset);
        if (SPRAY_IS_WHITEWATER(flags)) {
            if (!is_whole(open_fractions, index, exchange)) liquid.up = 0.0f;
            follow_liquid(particle, slot, liquid, step);
            continue;
        }
        /* In a cut cell it lands one cell further out from the solid that it touches. */
        const int contact = is_whole(open_fractions, index, exchange) ? 0 : flags >> SPRAY_CONTACT_SHIFT & 7;
        FLAGS(particle) = flags | contact << SPRAY_LANDING_SHIFT;
        const bool splashes = liquid.depth > 0.0f && phi[index] < 0.5f;
        const bool lands = (splashes || flags & SPRAY_RESTS) &&
                           is_whole(open_fractions, index_at(grid, cell_of_particle(step.grid, particle)), exchange);
        FLAGS(particle) = lands ? FLAGS(particle) | SPRAY_LANDS | (splashes ? SPRAY_SPLASHES : 0) : flags;
    }
}

/* merge_drops has left each cell one drop that lands with any mass. The cell's low faces take its momentum, but for one
 * on a wall. */
__kernel void land_drops(__global float *pool, __global int *shares, __global float *phi, __global float *velocity,
                         __global float *dye, Grid grid, SprayStep step, LevelSetExchange exchange)
{
    FOR_EACH_SLOT (slot) {
        const Particle drop = particle_at(pool, slot);
        if (!(FLAGS(drop) & SPRAY_LANDS) || !(FIELD(drop, SPRAY_MASS) > 0.0f)) continue;
        const int3 cell = cell_of_particle(step.grid, drop);
        const int index = index_at(grid, cell);
        const float volume = lesser(FIELD(drop, SPRAY_MASS) / step.cell_mass, 1e3f), share = volume / (1.0f + volume);
        shares[index] += (int)(volume * exchange.unit + 0.5f);
        FOR_EACH_AXIS (axis) {
            __global float *face = velocity + axis * grid.plane + index;
            if (grid.periodic[axis] || as_point(to_floats(cell)).at[axis] > 0.0f)
                *face = blend(*face, FIELD(drop, SPRAY_VELOCITY + axis), share);
        }
        const float dyed = volume / (volume + saturate(0.5f - phi[index]));
        UNROLLED_FOR (int k = 0; k < 3; k++)
            if (exchange.has_dye)
                dye[k * grid.plane + index] = blend(dye[k * grid.plane + index], FIELD(drop, SPRAY_DYE + k), dyed);
        if (magnitude(phi[index]) < 0.5f) phi[index] -= lesser(volume, 0.5f);
    }
}

/* A work item has a row. Each cell's plan is replaced by the cells of volume that it has given, as a float. */
__kernel void emit_spray(__global float *pool, __global int *plans, __global const int2 *entries,
                         __global const uint *free_masks, __global int *shares, __global const float *phi,
                         __global const float *velocity, __global const float *dye, Grid grid, SprayStep step,
                         LevelSetExchange exchange)
{
    const int row = get_global_id(0), entry = exchange.rows + row;
    if (row >= grid.cells[1] * grid.cells[2] || entries[entry].x == entries[entry + 1].x) return;
    Births births = births_of(pool, entries, free_masks, exchange.rows, entry);
    for (int3 cell = (int3)(0, row % grid.cells[1], row / grid.cells[1]); cell.x < grid.cells[0]; cell.x++) {
        const int index = index_at(grid, cell), plan = plans[index];
        if (!plan) continue;
        const SurfaceShape shape = surface_shape(phi, velocity, grid, index);
        SurfaceCell surface = {cell,         as_vector(shape.velocity),   as_vector(shape.outward),
                               (float3)0.0f, saturate(0.5f - phi[index]), root(shape.eddy_squared)};
        if (exchange.has_dye) surface.dye = (float3)(dye[index], dye[grid.plane + index], dye[2 * grid.plane + index]);
        uint rng = hash_of_cell(cell) + step.rng_seed;
        const float unit_mass = step.cell_mass / exchange.unit;
        const int parcels = LESSER_OF(PLANNED(plan, PLAN_PARCELS), births.room);
        int taken = 0;
        if (parcels > 0) {
            taken = shares[index];
            emit_parcels(&births, surface, taken * unit_mass, parcels, step, &rng);
        } else if (PLANNED(plan, PLAN_DROPS)) {
            taken =
                emit_drops(&births, surface, 0.5f * shares[index] * unit_mass, PLANNED(plan, PLAN_DROPS), step, &rng)
                        .w /
                    unit_mass +
                0.5f;
        }
        shares[index] -= taken;
        plans[index] = as_int(taken / exchange.unit);
        emit_whitewater(&births, surface, SPRAY_MIST, PLANNED(plan, PLAN_MIST), step, &rng);
        emit_whitewater(&births, surface, SPRAY_BUBBLE, PLANNED(plan, PLAN_BUBBLES), step, &rng);
    }
}
