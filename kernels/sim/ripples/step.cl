/* The ripples' height h follows a damped Klein-Gordon equation in the frame of the current:
 *
 *     D²h/Dt² = c² ∇²h - ω² h + ν ∇² Dh/Dt + impulses.
 *
 * With ω, short waves outrun long ones, as capillary waves do, so one impulse spreads into several rings. Impulses come
 * from drops that land, and at random where the surface is stretched or sheared. It is built with two dimensions. */
#include "kernels/core/compute/sample.cl"
#include "kernels/sim/ripples/columns.cl"
#include "kernels/sim/spray/pool.h"

#define SPEED_SQUARED 0.16f /* c², which is stable up to 1/2 */
#define STIFFNESS 0.02f     /* ω² */
#define VISCOSITY 0.008f
#define KEPT 0.994f /* of the height and its rate, in a tick */

#define CALM_STRAIN 0.015f /* differences of the current over a cell, in units of sqrt(g Δx): no disturbance, */
#define FULL_STRAIN 0.5f   /* and the most */
#define IMPULSE_CHANCE 0.02f
#define STRONGEST_IMPULSE 2.2f
#define DROP_IMPULSE 7.0f /* for each cell of a drop's radius */
#define IMPULSE_UNIT 1024.0f
#define HIGHEST_RIPPLE 3.0f

/* The planes of the flow on the columns' grid. */
enum { FLOW_X, FLOW_Z, FLOW_DISTURBANCE, FLOW_PLANES };

INLINE int_lanes column_at(__global const int *columns, RippleTick tick, int_lanes x, int z)
{
    x = to_int(within(to_float(x), 0.0f, tick.columns[0] - 1));
    return as_int_lanes(gather((__global const float *)columns,
                               x + LESSER_OF(GREATER_OF(z, 0), tick.columns[1] - 1) * tick.columns[0]));
}

/* The ghost cells stay zeros. Where there is no surface the disturbance is -1. */
__kernel void unpack_columns(__global float *flow, Grid grid, __global const int *columns, RippleTick tick)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const int_lanes own = column_at(columns, tick, coordinate(span, 0), span.at[1]);
        lanes squares = 0.0f;
        UNROLLED_FOR (int side = 0; side < 4; side++) {
            const int_lanes next = column_at(columns, tick, coordinate(span, 0) + (side == 0) - (side == 1),
                                             span.at[1] + (side == 2) - (side == 3));
            UNROLLED_FOR (int axis = 0; axis < 2; axis++) {
                const lanes difference = next != 0 ? current_of(next, axis) - current_of(own, axis) : 0.0f;
                squares += 0.5f * difference * difference;
            }
        }
        const lanes disturbance = root(saturate((root(squares) - CALM_STRAIN) * (1.0f / FULL_STRAIN)));
        UNROLLED_FOR (int axis = 0; axis < 2; axis++)
            store(flow + axis * grid.plane + span.index, current_of(own, axis));
        store(flow + FLOW_DISTURBANCE * grid.plane + span.index, own != 0 ? greater(disturbance, tick.breeze) : -1.0f);
    }
}

/* `impulses` holds ints. `per_metre` turns a position into texels, and `per_radius` a radius into cells. */
__kernel void add_drops(__global int *impulses, Grid grid, __global const float *pool, int slots, float per_metre,
                        float per_radius)
{
    const int slot = get_global_id(0);
    if (slot >= slots || !(as_int(pool[SPRAY_INDEX(slot, SPRAY_FLAGS)]) & SPRAY_SPLASHES)) return;
    const float x = per_metre * pool[SPRAY_INDEX(slot, SPRAY_POSITION)],
                z = per_metre * pool[SPRAY_INDEX(slot, SPRAY_POSITION + 2)];
    const float impulse = DROP_IMPULSE * per_radius * pool[SPRAY_INDEX(slot, SPRAY_RADIUS)];
    if (x >= 0.0f && x < grid.cells[0] && z >= 0.0f && z < grid.cells[1] && impulse < 1e3f)
        atomic_sub(impulses + span_at(grid, x, z, 0).index, (int)(IMPULSE_UNIT * impulse));
}

/* Advects the ripples, and takes and clears the drops' impulses. */
__kernel void advect_ripples(__global float *to, __global const float *from, __global int *impulses, Grid grid,
                             __global const float *flow, Grid flow_grid, RippleTick tick)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        Point column = rescaled(grid, span, (Triple){{tick.cells_per_texel, tick.cells_per_texel}}), departure;
        FOR_EACH_AXIS (axis) column.at[axis] = within(column.at[axis], 0.0f, flow_grid.cells[axis] - 1);
        Sample surface[FLOW_PLANES], carried[2];
        sample(flow, flow_grid, column, LINEAR_TAPS, FLOW_PLANES, SAMPLE_IN_LINE, surface);
        FOR_EACH_AXIS (axis)
            departure.at[axis] = within(to_float(coordinate(span, axis)) - tick.texels_per_speed * surface[axis].value,
                                        0.0f, grid.cells[axis] - 1);
        sample(from, grid, departure, CUBIC_TAPS, 2, SAMPLE_ANYWHERE, carried);

        const lanes disturbance = surface[FLOW_DISTURBANCE].value;
        const lanes chance = hash_unit(as_uint_lanes(span.index + LANE_NUMBERS) + tick.rng_seed);
        const lanes noise =
            chance < IMPULSE_CHANCE ? (chance * (2.0f / IMPULSE_CHANCE) - 1.0f) * greater(disturbance, 0.0f) : 0.0f;
        const lanes drops =
            within(to_float(as_int_lanes(load((__global float *)impulses + span.index))) * (1.0f / IMPULSE_UNIT),
                   -STRONGEST_IMPULSE, 0.0f);
        const int_lanes is_wet = in_row(grid, span) & (disturbance > -0.75f);
        store(to + RIPPLE_HEIGHT * grid.plane + span.index, is_wet ? carried[0].value : 0.0f);
        store(to + RIPPLE_RISE * grid.plane + span.index, is_wet ? carried[1].value : 0.0f);
        store(to + RIPPLE_IMPULSE * grid.plane + span.index, is_wet ? STRONGEST_IMPULSE * noise + drops : 0.0f);
        store((__global float *)impulses + span.index, 0.0f);
    }
}

typedef struct {
    lanes centre, sides, corners; /* a value, and the sums of its neighbours */
} Stencil;

INLINE Stencil stencil_at(__global const float *at, int row)
{
    return (Stencil){load(at), load(at - 1) + load(at + 1) + load(at - row) + load(at + row),
                     load(at - row - 1) + load(at - row + 1) + load(at + row - 1) + load(at + row + 1)};
}

/* The nine-point form, which keeps rings round. */
INLINE lanes laplacian_of(Stencil stencil)
{
    return (4.0f * stencil.sides + stencil.corners - 20.0f * stencil.centre) * (1.0f / 6);
}

__kernel void propagate_ripples(__global float *to, __global const float *from, Grid grid)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const Stencil height = stencil_at(from + RIPPLE_HEIGHT * grid.plane + span.index, grid.stride[1]),
                      rise = stencil_at(from + RIPPLE_RISE * grid.plane + span.index, grid.stride[1]),
                      impulse = stencil_at(from + RIPPLE_IMPULSE * grid.plane + span.index, grid.stride[1]);
        const lanes next = KEPT * rise.centre + SPEED_SQUARED * laplacian_of(height) - STIFFNESS * height.centre +
                           VISCOSITY * laplacian_of(rise) +
                           (4.0f * impulse.centre + 3.0f * impulse.sides + 2.0f * impulse.corners) * (1.0f / 24);
        /* Values that have all but died are set to 0, since denormal numbers are slow. */
        const int_lanes lives = in_row(grid, span) & (magnitude(next) + magnitude(height.centre) > 1e-6f);
        store(to + RIPPLE_RISE * grid.plane + span.index, lives ? within(next, -HIGHEST_RIPPLE, HIGHEST_RIPPLE) : 0.0f);
        store(to + RIPPLE_HEIGHT * grid.plane + span.index,
              lives ? within(KEPT * height.centre + next, -HIGHEST_RIPPLE, HIGHEST_RIPPLE) : 0.0f);
    }
}
