/* Control's two ends on the grid solver. */
#include "kernels/sim/control/push.cl"

/* A node takes its middle cell. `level` is NULL for smoke, which is present as far as it has colour. */
__kernel void see_grid(__global float *seen, Grid nodes, int block, __global const float *velocity, Grid grid,
                       __global const float *level, __global const float *dye, Grid dye_grid)
{
    FOR_EACH_SPAN (x, nodes.cells[0]) {
        const Span span = own_span(nodes, x);
        int_lanes cell = grid.origin, dye_cell = dye_grid.origin;
        FOR_EACH_AXIS (axis) {
            const lanes at = lesser((to_float(coordinate(span, axis)) + 0.5f) * (float)block, grid.cells[axis] - 0.5f);
            cell += to_int(at) * stride_of(grid, axis);
            dye_cell += to_int(at * ((float)dye_grid.cells[axis] / grid.cells[axis])) * stride_of(dye_grid, axis);
        }
        lanes present = level ? 0.5f - gather(level, cell) : 0.0f;
        for (int k = 0; k < 3 && !level; k++) present = greater(present, gather(dye + k * dye_grid.plane, dye_cell));
        present = unit_range(present);
        const lanes weight = level ? present : 1.0f;
        store(seen + SEEN_WEIGHT * nodes.plane + span.index, weight);
        store(seen + SEEN_PRESENCE * nodes.plane + span.index, present);
        FOR_EACH_AXIS (axis) {
            __global const float *faces = velocity + axis * grid.plane;
            store(seen + (SEEN_FLOW + axis) * nodes.plane + span.index,
                  0.5f * weight * (gather(faces, cell) + gather(faces + stride_of(grid, axis), cell)));
        }
    }
}

__kernel void push_grid(__global float *velocity, Grid grid, __global const float *push, Grid nodes, int block,
                        float seconds)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        FOR_EACH_AXIS (axis) {
            Sample forces[PUSH_PLANES];
            push_at(push, nodes, block, span, axis, forces);
            __global float *face = velocity + axis * grid.plane + span.index;
            store(face, load(face) * (1.0f - seconds * forces[PUSH_DAMPING].value) + seconds * forces[axis].value);
        }
    }
}
