/* Reads the liquid's fields out of the tiles into dense arrays, and sums its mass and volume. */
#include "kernels/core/scene/block.h"
#include "kernels/sim/faults.h"
#include "kernels/sim/lbm/gradients.cl"
#include "kernels/sim/lbm/parameters.h"
#include "kernels/sim/lbm/row_sums.h"

/* Returns the physical velocity. The stored one has had a whole step of gravity, and the velocity of a forced
 * lattice Boltzmann scheme is the mid-step one, so half is taken off. */
INLINE Point physical_velocity(Floats own, TileLayout layout, Triple gravity)
{
    Point velocity = velocity_of(PLANE(own, layout.moments));
    FOR_EACH_AXIS (axis) velocity.at[axis] -= 0.5f * gravity.at[axis];
    return velocity;
}

/* Gives the dye's red, green and blue, and then the fill. */
INLINE void read_appearance(Floats own, TileLayout layout, lanes *channels)
{
    const lanes state = load(PLANE(own, PLANE_STATE));
    UNROLLED_FOR (int k = 0; k < 3; k++)
        channels[k] = layout.colour ? (has_flag(state, CELL_WET) ? load(PLANE(own, layout.colour + k)) : 0.0f) : 0.0f;
    channels[3] = fill_of(state);
}

/* Extrapolates into solids, so that the drawn liquid meets them without a gap. A solid cell takes the mean of the
 * open cells across its faces; diagonal neighbours matter only where there is none. */
INLINE void extend_into_solids(const Neighbourhood *around, TileLayout layout, lanes state, lanes *channels)
{
    lanes sums[4] = {(lanes)0.0f}, open = 1e-20f;
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const LatticeVector e = lattice_vector(direction);
        const lanes next = plane_at(around, PLANE_STATE, e);
        const float weight = axes_in(e) == 1 ? 1.0f : 1e-3f;
        open += is_kind(next, CELL_SOLID) ? (lanes)0.0f : (lanes)weight;
        sums[3] += weight * fill_of(next);
        UNROLLED_FOR (int k = 0; k < 3; k++)
            if (layout.colour)
                sums[k] += has_flag(next, CELL_WET) ? weight * plane_at(around, layout.colour + k, e) : 0.0f;
    }
    UNROLLED_FOR (int k = 0; k < 4; k++) channels[k] = is_kind(state, CELL_SOLID) ? sums[k] / open : channels[k];
}

/* Copies the finest level's cells that lie in `window`. */
__kernel void read_block(TILE_PARAMETERS, __global float4 *to, Block window)
{
    OPEN_TILE(context);
    FOR_EACH_TILE_SPAN (cell) {
        const Span span = world_span(context, cell);
        const int x = span.at[0] - window.low[0], y = span.at[1] - window.low[1], z = span.at[2] - window.low[2];
        if (x <= -LANES || x >= window.cells[0] || (uint)y >= window.cells[1] || (uint)z >= window.cells[2]) continue;
        const Floats own = own_floats(context, cell);
        const lanes state = load(PLANE(own, PLANE_STATE));
        union {
            lanes wide[4];
            float at[4][LANES];
        } channels;
        if (window.content == BLOCK_FLOW || window.content == BLOCK_VELOCITY) {
            const Point velocity = physical_velocity(own, layout, window.gravity);
            const int_lanes is_wet = fill_of(state) > 1e-10f;
            UNROLLED_FOR (int k = 0; k < 3; k++)
                channels.wide[k] =
                    k < DIMENSIONS ? (is_wet ? window.speed_unit * velocity.at[k % DIMENSIONS] : 0.0f) : 0.0f;
            const lanes pressure = window.pressure_unit * delta_rho_of(PLANE(own, layout.moments));
            channels.wide[3] = is_wet ? (window.content == BLOCK_FLOW ? pressure : (lanes)1.0f) : 0.0f;
        } else if (window.content == BLOCK_LEVEL) {
            UNROLLED_FOR (int k = 0; k < 4; k++) channels.wide[k] = k == 0 ? fill_of(state) : 0.0f;
        } else {
            read_appearance(own, layout, channels.wide);
            if (window.content == BLOCK_APPEARANCE && any_lane(is_kind(state, CELL_SOLID))) {
                const Neighbourhood around = look_around(context, cell);
                extend_into_solids(&around, layout, state, channels.wide);
            }
            channels.wide[3] = channels.wide[3] > 1e-10f ? channels.wide[3] : 0.0f;
        }
        for (int lane = GREATER_OF(-x, 0); lane < LESSER_OF(window.cells[0] - x, LANES); lane++)
            to[((long)z * window.cells[1] + y) * window.cells[0] + x + lane] =
                (float4)(channels.at[0][lane], channels.at[1][lane], channels.at[2][lane], channels.at[3][lane]);
    }
}

/* Copies a coarse level. Each coarse cell fills the finest cells that it covers, by linear interpolation. */
__kernel void read_coarse_block(TILE_PARAMETERS, __global float4 *to, Block window, LbmDomain domain)
{
    OPEN_TILE(context);
    const int level = context.tile->level, across = 1 << level;
    FOR_EACH_TILE_SPAN (cell) {
        const Span span = world_span(context, cell);
        int low[3] = {0}, high[3] = {1, 1, 1};
        bool is_seen = true;
        FOR_EACH_AXIS (axis) {
            low[axis] = GREATER_OF(span.at[axis] * across, window.low[axis]);
            high[axis] = LESSER_OF(LESSER_OF((span.at[axis] + (axis ? 1 : LANES)) * across, domain.high[axis]),
                                   window.low[axis] + window.cells[axis]);
            is_seen &= low[axis] < high[axis];
        }
        if (!is_seen) continue;
        const Floats own = own_floats(context, cell);
        union {
            lanes wide[1 + DIMENSIONS][4];
            float at[1 + DIMENSIONS][4][LANES];
        } terms = {{{(lanes)0.0f}}}; /* the value, and its gradient along each axis */
        if (window.content == BLOCK_FLOW || window.content == BLOCK_VELOCITY) {
            const Neighbourhood around = look_around(context, cell);
            const Gradients gradients = gradients_of(&around, layout.next_moments);
            const Point velocity = physical_velocity(own, layout, window.gravity);
            const bool has_pressure = window.content == BLOCK_FLOW;
            terms.wide[0][3] =
                has_pressure ? window.pressure_unit * delta_rho_of(PLANE(own, layout.moments)) : (lanes)1.0f;
            FOR_EACH_AXIS (axis) {
                terms.wide[0][axis] = window.speed_unit * velocity.at[axis];
                if (has_pressure) terms.wide[1 + axis][3] = window.pressure_unit * gradients.along[axis][0];
                FOR_EACH_AXIS (k) terms.wide[1 + axis][k] = window.speed_unit * gradients.along[axis][1 + k];
            }
        } else if (window.content == BLOCK_LEVEL) {
            terms.wide[0][0] = 1.0f;
            terms.wide[0][3] = level;
        } else {
            read_appearance(own, layout, terms.wide[0]);
            terms.wide[0][3] = 1.0f;
        }
        int at[3];
        for (at[2] = low[2]; at[2] < high[2]; at[2]++)
            for (at[1] = low[1]; at[1] < high[1]; at[1]++)
                for (at[0] = low[0]; at[0] < high[0]; at[0]++) {
                    const int lane = (at[0] >> level) - span.at[0];
                    float values[4];
                    UNROLLED_FOR (int k = 0; k < 4; k++) {
                        values[k] = terms.at[0][k][lane];
                        FOR_EACH_AXIS (axis)
                            values[k] +=
                                (((at[axis] & (across - 1)) + 0.5f) / across - 0.5f) * terms.at[1 + axis][k][lane];
                    }
                    to[((long)(at[2] - window.low[2]) * window.cells[1] + at[1] - window.low[1]) * window.cells[0] +
                       at[0] - window.low[0]] = (float4)(values[0], values[1], values[2], values[3]);
                }
    }
}

__kernel void sum_rows(TILE_PARAMETERS, __global RowSums *rows, Triple gravity)
{
    OPEN_TILE(context);
    for (int row = get_global_id(0); row < ROWS_Y * ROWS_Z; row += get_global_size(0)) {
        lanes liquid = 0.0f, rest = 0.0f, held = 0.0f, fill = 0.0f, fastest = 0.0f;
        for (int x = 0; x < TILE_X; x += LANES) {
            const Floats own = own_floats(context, row * TILE_X + x);
            const lanes state = load(PLANE(own, PLANE_STATE));
            rest += load(PLANE(own, PLANE_MASS));
            held += is_kind(state, CELL_INTERFACE) ? 0.0f : load(PLANE(own, PLANE_MASS));
            if (!any_lane(has_flag(state, CELL_WET))) continue;
            liquid += is_kind(state, CELL_LIQUID) ? (lanes)1.0f : (lanes)0.0f;
            rest += is_kind(state, CELL_LIQUID) ? delta_rho_of(PLANE(own, layout.moments)) : 0.0f;
            fill += fill_of(state);
            const lanes squares = squared_length(physical_velocity(own, layout, gravity));
            fastest = fill_of(state) > 1e-10f ? greater(squares, fastest) : fastest;
            /* This adds 0, or spreads a NaN in the velocity to the mass, where the host looks for it. */
            rest += has_flag(state, CELL_WET) ? 0.0f * squares : 0.0f;
        }
        rows[(layout.first + get_global_id(1)) * (ROWS_Y * ROWS_Z) + row] = (RowSums){
            sum_of_lanes(liquid), sum_of_lanes(rest), sum_of_lanes(held), sum_of_lanes(fill), greatest_lane(fastest)};
    }
}

/* Looks at all that sum_rows adds to the mass. A product with 0 is 0, unless the other factor is NaN or infinite. */
__kernel void flag_non_finite(TILE_PARAMETERS, __global int *faults)
{
    OPEN_TILE(context);
    lanes zeros = 0.0f;
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(context, cell);
        const lanes state = load(PLANE(own, PLANE_STATE));
        zeros += 0.0f * load(PLANE(own, PLANE_MASS));
        if (!any_lane(has_flag(state, CELL_WET))) continue;
        const Floats moments = PLANE(own, layout.moments);
        const lanes sum = delta_rho_of(moments) + squared_length(velocity_of(moments));
        zeros += has_flag(state, CELL_WET) ? 0.0f * sum : 0.0f;
    }
    if (sum_of_lanes(zeros) != 0.0f) atomic_or(faults + FAULT_NOT_FINITE, 1);
}
