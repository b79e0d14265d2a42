/* Advection of three planes on the dye's grid, by the flow and the eddies that are added to it. Nothing here acts
 * back on the flow. */
#include "kernels/sim/smoke/eddies.cl"

#define MOBILE_WATER 0.3f /* paint that is as wet as this moves with the flow, and dry paint stays */

INLINE int block_index(DetailPass pass, int x, int y, int z)
{
    return BLOCK_FLAGS * ((z * pass.blocks[1] + y) * pass.blocks[0] + x);
}

/* These two have a work item for each block, or on a CPU for each row of blocks. */
#define FOR_EACH_BLOCK(x, pass) for (int x = get_global_id(0); x < (pass).blocks[0]; x += get_global_size(0))

__kernel void find_occupied_blocks(__global int *flags, __global const float *field, Grid grid, DetailPass pass)
{
    const int y = get_global_id(1), z = get_global_id(2);
    FOR_EACH_BLOCK(x, pass)
    {
        int_lanes bits = 0;
        for (int row = 0; row < BLOCK_SIDE * BLOCK_SIDE * (pass.is_grey ? 1 : 3) && !any_lane(bits != 0); row++)
            for (int along = 0; along < BLOCK_WIDTH; along += LANES) {
                const Span span = span_at(grid, x * BLOCK_WIDTH + along,
                                          LESSER_OF(y * BLOCK_SIDE + row % BLOCK_SIDE, grid.cells[1] - 1),
                                          LESSER_OF(z * BLOCK_SIDE + row / BLOCK_SIDE % BLOCK_SIDE, grid.cells[2] - 1));
                if (span.at[0] >= grid.cells[0]) break;
                const int_lanes values =
                    as_int_lanes(load(field + row / (BLOCK_SIDE * BLOCK_SIDE) * grid.plane + span.index));
                bits |= in_row(grid, span) ? values : (int_lanes)0;
            }
        __global int *own = flags + block_index(pass, x, y, z);
        own[BLOCK_WAS_OCCUPIED] = own[BLOCK_IS_OCCUPIED];
        own[BLOCK_IS_OCCUPIED] = any_lane(bits != 0);
    }
}

/* A block is reached if any of its departure points may lie beside an occupied cell. */
__kernel void find_reached_blocks(__global int *flags, __global const float *displacements, DetailPass pass,
                                  float margin)
{
    const Grid grid = pass.flow_grid;
    FOR_EACH_BLOCK(x, pass)
    {
        const int own[3] = {x, get_global_id(1), get_global_id(2)}, sides[3] = {BLOCK_WIDTH, BLOCK_SIDE, BLOCK_SIDE};
        int from[3], to[3], first[3], last[3];
        UNROLLED_FOR (int axis = 0; axis < 3; axis++) {
            from[axis] = (int)((own[axis] * sides[axis] + 0.5f) * pass.ratio.at[axis] + 0.5f) - 1;
            to[axis] =
                LESSER_OF((int)(((own[axis] + 1) * sides[axis] - 0.5f) * pass.ratio.at[axis] + 0.5f), grid.cells[axis]);
        }
        UNROLLED_FOR (int axis = 0; axis < DIMENSIONS; axis++) {
            lanes ahead = -1e4f, behind = -1e4f;
            for (int z = from[2]; z <= to[2]; z++)
                for (int y = from[1]; y <= to[1]; y++)
                    for (int along = from[0]; along <= to[0]; along += LANES) {
                        const lanes step = load(displacements + axis * grid.plane + span_at(grid, along, y, z).index);
                        const int_lanes counts = along + LANE_NUMBERS <= (int_lanes)to[0];
                        ahead = counts ? greater(-step, ahead) : ahead;
                        behind = counts ? greater(step, behind) : behind;
                    }
            const float low =
                own[axis] * sides[axis] - LESSER_OF(greatest_lane(behind), 1e4f) / pass.ratio.at[axis] - margin;
            const float high = (own[axis] + 1) * sides[axis] +
                               LESSER_OF(greatest_lane(ahead), 1e4f) / pass.ratio.at[axis] + margin - 1.0f;
            const int end = pass.blocks[axis] - 1,
                      wraps = grid.periodic[axis] && (low < 0.0f || high >= end * sides[axis]);
            first[axis] = wraps ? 0 : LESSER_OF((int)GREATER_OF(low, 0.0f) / sides[axis], end);
            last[axis] = wraps ? end : LESSER_OF((int)GREATER_OF(high, 0.0f) / sides[axis], end);
        }
        int is_reached = 0;
        for (int z = first[2]; z <= last[2] && !is_reached; z++)
            for (int y = first[1]; y <= last[1]; y++)
                for (int along = first[0]; along <= last[0]; along++)
                    is_reached |= flags[block_index(pass, along, y, z) + BLOCK_IS_OCCUPIED];
        flags[block_index(pass, x, own[1], own[2]) + BLOCK_IS_REACHED] = is_reached;
    }
}

/* Advects `channels` planes from `first`. A grey field's one plane is written three times. */
INLINE void advect_channels(__global float *to, __global const float *from, Grid grid, Span span, Point departure,
                            DetailPass pass, int taps, int first, int channels)
{
    Sample samples[3];
    sample(from + first * grid.plane, grid, departure, taps, channels, SAMPLE_SPARSE, samples);
    UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
        if (!pass.is_grey && (channel < first || channel >= first + channels)) continue;
        const Sample own = samples[channels == 1 ? 0 : (channel + 3 - first) % 3 % channels];
        const lanes value = pass.retained[channel] * limited(own.value, own);
        store(to + channel * grid.plane + span.index, magnitude(value) < pass.least[channel] ? 0.0f : value);
    }
}

/* `eddies`, `coat` and `flags` may be NULL. `to` holds the field of the step before, so it needs clearing only where
 * that was occupied. */
__kernel ANY_GROUP void advect_detail(__global float *to, __global const float *from, Grid grid, DetailPass pass,
                                      __global const float *displacements, __global const float *eddies,
                                      __global const Noise *noise, __global const float *coat,
                                      __global const int *flags)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const int block = block_index(pass, x / BLOCK_WIDTH, span.at[1] / BLOCK_SIDE, span.at[2] / BLOCK_SIDE);
        if (DIMENSIONS == 3 && !flags[block + BLOCK_IS_REACHED]) {
            UNROLLED_FOR (int channel = 0; channel < 3; channel++)
                if (flags[block + BLOCK_WAS_OCCUPIED]) store(to + channel * grid.plane + span.index, 0.0f);
            continue;
        }
        const lanes mobility =
            coat ? ease(load(coat + COAT_WATER * grid.plane + span.index) * (1.0f / MOBILE_WATER)) : (lanes)1.0f;
        if (!any_lane(mobility > 0.0f)) {
            UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
                const lanes value = pass.retained[channel] * load(from + channel * grid.plane + span.index);
                store(to + channel * grid.plane + span.index, magnitude(value) < pass.least[channel] ? 0.0f : value);
            }
            continue;
        }
        const Point point = rescaled(grid, span, pass.ratio);
        Sample coarse[DIMENSIONS];
        sample(displacements, pass.flow_grid, point, LINEAR_TAPS, DIMENSIONS, SAMPLE_IN_LINE, coarse);
        Point displacement, departure;
        FOR_EACH_AXIS (axis) displacement.at[axis] = coarse[axis].value;
        if (eddies) displacement = with_eddies(displacement, eddies, noise, point, pass);
        FOR_EACH_AXIS (axis)
            departure.at[axis] =
                to_float(coordinate(span, axis)) - displacement.at[axis] * mobility * (1.0f / pass.ratio.at[axis]);
        departure = confine(departure, grid, pass.reach);
        if (DIMENSIONS == 2) {
            advect_channels(to, from, grid, span, departure, pass, CUBIC_TAPS, 0, 3);
            continue;
        }
        /* One plane at a time, since each may be empty where another is not. */
#pragma nounroll
        for (int channel = 0; channel < (pass.is_grey ? 1 : 3); channel++)
            if (pass.is_linear)
                advect_channels(to, from, grid, span, departure, pass, LINEAR_TAPS, channel, 1);
            else
                advect_channels(to, from, grid, span, departure, pass, CUBIC_TAPS, channel, 1);
    }
}
