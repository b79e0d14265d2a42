/* Control of lattice Boltzmann water: samples the fluid at the nodes, and applies the forces. */
#include "kernels/sim/control/interpolate.cl"
#include "kernels/sim/lbm/lattice.cl"

INLINE bool span_meets_box(Span span, int width, int block, NodeBox box)
{
    bool meets = true;
    FOR_EACH_AXIS (axis)
        meets &= span.at[axis] + (axis ? 1 : width) > box.low[axis] * block && span.at[axis] < box.high[axis] * block;
    return meets;
}

INLINE bool tile_meets_box(__global const Tile *tile, int block, NodeBox box)
{
    bool has = true;
    FOR_EACH_AXIS (axis)
        has &= tile->corner[axis] + tile->size[axis] > box.low[axis] * block &&
               tile->corner[axis] < box.high[axis] * block;
    return has;
}

/* Averages each node's cells. A work item adds up the rows of one block, and then sums along x. Solid cells count as
 * full, so that they attract nothing. */
__kernel void sample_water(TILE_PARAMETERS, __global float *sampled, Grid nodes, int block, NodeBox box,
                           float speed_unit)
{
    if (LANES > 1 && !tile_meets_box(tiles + get_global_id(1), block, box)) return;
    OPEN_TILE(context);
    const int rows = DIMENSIONS == 3 ? block * block : block, width = GREATER_OF(block, LANES);
    for (int first = get_global_id(0) * width; first < TILE_CELLS; first += get_global_size(0) * width) {
        const Span span = world_span(context, first);
        if (span.at[1] % block || span.at[2] % block || !span_meets_box(span, width, block, box)) continue;
        union {
            lanes wide[SAMPLED_POTENTIAL];
            float at[SAMPLED_POTENTIAL][LANES];
        } sums = {{(lanes)0.0f}};
        for (int i = 0; i < rows * (width / LANES); i++) {
            const int row = i % rows;
            const Floats own = own_floats(context, first + i / rows + (row % block + row / block * ROWS_Y) * TILE_X);
            const lanes state = load(PLANE(own, PLANE_STATE)), fill = fill_of(state);
            sums.wide[SAMPLED_WEIGHT] += fill;
            sums.wide[SAMPLED_FILL] += is_kind(state, CELL_SOLID) ? 1.0f : fill;
            const Point velocity = velocity_of(PLANE(own, layout.moments));
            FOR_EACH_AXIS (axis)
                sums.wide[SAMPLED_VELOCITY + axis] += fill > 0.0f ? speed_unit * fill * velocity.at[axis] : 0.0f;
        }
        const int index = span_at(nodes, span.at[0] / block, span.at[1] / block, span.at[2] / block).index;
        for (int node = 0; node < LESSER_OF(width / block, nodes.cells[0] - span.at[0] / block); node++)
            for (int k = 0; k < SAMPLED_POTENTIAL; k++) {
                float sum = 0.0f;
                for (int lane = node * block; lane < LESSER_OF((node + 1) * block, LANES); lane++)
                    sum += sums.at[k][lane];
                sampled[k * nodes.plane + index + node] = sum / (rows * block);
            }
    }
}

__kernel void apply_force_to_water(TILE_PARAMETERS, __global const float *force_field, Grid nodes, int block,
                                   NodeBox box, float seconds, float speed_unit)
{
    if (LANES > 1 && !tile_meets_box(tiles + get_global_id(1), block, box)) return;
    OPEN_TILE(context);
    FOR_EACH_TILE_SPAN (cell) {
        const Span span = world_span(context, cell);
        const Floats own = own_floats(context, cell);
        if (!span_meets_box(span, LANES, block, box)) continue;
        const lanes state = load(PLANE(own, PLANE_STATE));
        if (!any_lane(has_flag(state, CELL_WET))) continue;
        Sample forces[FORCE_PLANES];
        force_at(force_field, nodes, block, span, -1, forces);
        if (!any_lane((forces[0].value != 0.0f) | (forces[1].value != 0.0f) | (forces[FORCE_DAMPING].value != 0.0f) |
                      (forces[2].value != 0.0f)))
            continue;
        LbmCell water = cell_of(PLANE(own, layout.moments));
        const lanes gain = seconds / speed_unit * (0.5f + 0.5f * fill_of(state));
        FOR_EACH_AXIS (axis)
            water.velocity.at[axis] = within(water.velocity.at[axis] * (1.0f - seconds * forces[FORCE_DAMPING].value) +
                                                 gain * forces[axis].value,
                                             -MAX_LATTICE_SPEED, MAX_LATTICE_SPEED);
        change_moments(PLANE(own, layout.moments), water, has_flag(state, CELL_WET));
    }
}
