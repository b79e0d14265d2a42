/* Control's two ends in water. */
#include "kernels/sim/control/push.cl"
#include "kernels/sim/lbm/lattice.cl"

INLINE bool is_among(Span span, int width, int block, NodeBox box)
{
    bool among = true;
    FOR_EACH_AXIS (axis)
        among &= span.at[axis] + (axis ? 1 : width) > box.low[axis] * block && span.at[axis] < box.high[axis] * block;
    return among;
}

INLINE bool has_nodes(__global const Tile *tile, int block, NodeBox box)
{
    bool has = true;
    FOR_EACH_AXIS (axis)
        has &= tile->corner[axis] + tile->size[axis] > box.low[axis] * block &&
               tile->corner[axis] < box.high[axis] * block;
    return has;
}

/* A work item has the rows of one block, and adds them up along x last. A solid lacks nothing. */
__kernel void see_water(TILE_PARAMETERS, __global float *seen, Grid nodes, int block, NodeBox box, float speed_unit)
{
    if (LANES > 1 && !has_nodes(tiles + get_global_id(1), block, box)) return;
    OPEN_TILE(position);
    const int rows = DIMENSIONS == 3 ? block * block : block, width = GREATER_OF(block, LANES);
    for (int first = get_global_id(0) * width; first < TILE_CELLS; first += get_global_size(0) * width) {
        const Span span = world_span(position, first);
        if (span.at[1] % block || span.at[2] % block || !is_among(span, width, block, box)) continue;
        union {
            lanes wide[SEEN_WANT];
            float at[SEEN_WANT][LANES];
        } sums = {{(lanes)0.0f}};
        for (int i = 0; i < rows * (width / LANES); i++) {
            const int row = i % rows;
            const Floats own = own_floats(position, first + i / rows + (row % block + row / block * ROWS_Y) * TILE_X);
            const lanes state = load(PLANE(own, PLANE_STATE)), fill = fill_of(state);
            sums.wide[SEEN_WEIGHT] += fill;
            sums.wide[SEEN_PRESENCE] += is_kind(state, CELL_SOLID) ? 1.0f : fill;
            const Point velocity = velocity_of(PLANE(own, layout.moments));
            FOR_EACH_AXIS (axis)
                sums.wide[SEEN_FLOW + axis] += fill > 0.0f ? speed_unit * fill * velocity.at[axis] : 0.0f;
        }
        const int index = span_at(nodes, span.at[0] / block, span.at[1] / block, span.at[2] / block).index;
        for (int node = 0; node < LESSER_OF(width / block, nodes.cells[0] - span.at[0] / block); node++)
            for (int k = 0; k < SEEN_WANT; k++) {
                float sum = 0.0f;
                for (int lane = node * block; lane < LESSER_OF((node + 1) * block, LANES); lane++)
                    sum += sums.at[k][lane];
                seen[k * nodes.plane + index + node] = sum / (rows * block);
            }
    }
}

__kernel void push_water(TILE_PARAMETERS, __global const float *push, Grid nodes, int block, NodeBox box, float seconds,
                         float speed_unit)
{
    if (LANES > 1 && !has_nodes(tiles + get_global_id(1), block, box)) return;
    OPEN_TILE(position);
    FOR_EACH_TILE_SPAN (cell) {
        const Span span = world_span(position, cell);
        const Floats own = own_floats(position, cell);
        if (!is_among(span, LANES, block, box)) continue;
        const lanes state = load(PLANE(own, PLANE_STATE));
        if (!any_lane(has_flag(state, CELL_WET))) continue;
        Sample forces[PUSH_PLANES];
        push_at(push, nodes, block, span, -1, forces);
        if (!any_lane((forces[0].value != 0.0f) | (forces[1].value != 0.0f) | (forces[PUSH_DAMPING].value != 0.0f) |
                      (forces[2].value != 0.0f)))
            continue;
        LbmCell water = cell_of(PLANE(own, layout.moments));
        const lanes gain = seconds / speed_unit * (0.5f + 0.5f * fill_of(state));
        FOR_EACH_AXIS (axis)
            water.velocity.at[axis] = within(water.velocity.at[axis] * (1.0f - seconds * forces[PUSH_DAMPING].value) +
                                                 gain * forces[axis].value,
                                             -MAX_LATTICE_SPEED, MAX_LATTICE_SPEED);
        change_moments(PLANE(own, layout.moments), water, has_flag(state, CELL_WET));
    }
}
