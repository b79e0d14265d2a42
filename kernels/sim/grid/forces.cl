/* Body forces, and the greatest speed of the flow. */
#include "kernels/core/compute/maths.cl"
#include "kernels/sim/grid/faces.cl"

/* One step of linear drag k, gravity g, and buoyancy in the Boussinesq approximation (Fedkiw, Stam and Jensen 2001):
 *
 *   u' = exp(-k Δt) u + Δt g - Δt β (T - T_ambient) g
 *
 * `retained` is exp(-k Δt), `gravity` is Δt g in m/s, and `buoyancy` is -Δt β g in m/s for each kelvin. `temperature`
 * holds T - T_ambient, and is not read if `buoyancy` is zero. */
__kernel ANY_GROUP void add_forces(__global float *velocity, __global const float *temperature, Grid grid,
                                   float retained, Triple buoyancy, Triple gravity)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 1) {
        const Span span = own_span(grid, x);
        FOR_EACH_AXIS (axis) {
            if (retained == 1.0f && buoyancy.at[axis] == 0.0f && gravity.at[axis] == 0.0f) continue;
            __global float *face = velocity + axis * grid.plane + span.index;
            lanes speed = retained * load(face) + gravity.at[axis];
            if (buoyancy.at[axis] != 0.0f)
                speed += buoyancy.at[axis] * on_face(temperature + span.index, stride_of(grid, axis));
            store(face, speed);
        }
    }
}

/* Writes each row's greatest squared speed at a cell centre, or NaN if its velocity or `scalar` is not finite. */
__kernel void max_speed_in_rows(__global float *rows, __global const float *velocity, __global const float *scalar,
                                Grid grid)
{
    lanes fastest = 0.0f, nan_flag = 0.0f;
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        lanes squares = 0.0f;
        FOR_EACH_AXIS (axis) {
            const lanes speed = centred(velocity, grid, span.index, axis);
            squares += speed * speed;
        }
        fastest = in_row(grid, span) ? greater(squares, fastest) : fastest;
        nan_flag += in_row(grid, span) ? 0.0f * (squares + load(scalar + span.index)) : 0.0f;
    }
    rows[get_global_id(1) + grid.cells[1] * get_global_id(2)] = greatest_lane(fastest) + sum_of_lanes(nan_flag);
}
