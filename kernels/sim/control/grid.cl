/* Control on a MAC grid: samples the fluid at the nodes, and applies the forces. */
#include "kernels/sim/control/interpolate.cl"

/* Each node samples its middle cell. `phi` is NULL for a gas, whose fill is its strongest channel of dye. */
__kernel void sample_grid(__global float *sampled, Grid nodes, int block, __global const float *velocity, Grid grid,
                          __global const float *phi, __global const float *dye, Grid dye_grid)
{
    FOR_EACH_SPAN (x, nodes.cells[0]) {
        const Span span = own_span(nodes, x);
        int_lanes cell = grid.origin, dye_cell = dye_grid.origin;
        FOR_EACH_AXIS (axis) {
            const lanes at = lesser((to_float(coordinate(span, axis)) + 0.5f) * (float)block, grid.cells[axis] - 0.5f);
            cell += to_int(at) * stride_of(grid, axis);
            dye_cell += to_int(at * ((float)dye_grid.cells[axis] / grid.cells[axis])) * stride_of(dye_grid, axis);
        }
        lanes fill = phi ? 0.5f - gather(phi, cell) : 0.0f;
        for (int k = 0; k < 3 && !phi; k++) fill = greater(fill, gather(dye + k * dye_grid.plane, dye_cell));
        fill = saturate(fill);
        const lanes weight = phi ? fill : 1.0f;
        store(sampled + SAMPLED_WEIGHT * nodes.plane + span.index, weight);
        store(sampled + SAMPLED_FILL * nodes.plane + span.index, fill);
        FOR_EACH_AXIS (axis) {
            __global const float *faces = velocity + axis * grid.plane;
            store(sampled + (SAMPLED_VELOCITY + axis) * nodes.plane + span.index,
                  0.5f * weight * (gather(faces, cell) + gather(faces + stride_of(grid, axis), cell)));
        }
    }
}

__kernel void apply_force_to_grid(__global float *velocity, Grid grid, __global const float *force_field, Grid nodes,
                                  int block, float seconds)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        FOR_EACH_AXIS (axis) {
            Sample forces[FORCE_PLANES];
            force_at(force_field, nodes, block, span, axis, forces);
            __global float *face = velocity + axis * grid.plane + span.index;
            store(face, load(face) * (1.0f - seconds * forces[FORCE_DAMPING].value) + seconds * forces[axis].value);
        }
    }
}
