/* The pressure projection of a liquid, with the ghost fluid method at its free surface (Gibou, Fedkiw, Cheng and Kang
 * 2002). The Dirichlet condition P = 0 holds on the surface itself. That lies a fraction θ of the way from a liquid
 * cell i to an air cell j, so their face's term in the equation of kernels/sim/grid/poisson.cl becomes
 *
 *   w_ij P_i / θ,    θ = φ_i / (φ_i - φ_j)
 *
 * These terms add only to the diagonal, so the matrix stays symmetric. The ghost cells of φ must be filled. */
#define HAS_FREE_SURFACE 1
#include "kernels/sim/grid/poisson.cl"

#define LEAST_THETA 0.02f /* keeps the matrix well conditioned */
#define KNOWN_ZERO 1e-30f /* stands for a velocity of 0, since an exact 0 marks a face as unknown */
/* A face at the surface takes up most of its cell's divergence, so its speed is high if it is mostly covered.
 * Advection and extrapolation would pass that speed on to open faces, and so make energy. */
#define LEAST_SURFACE_APERTURE 0.5f

/* 1 / θ, from φ at two neighbouring centres of which one is in the liquid. */
INLINE lanes inverse_theta(lanes one, lanes other)
{
    return lesser(magnitude(one - other) / greater(-lesser(one, other), 1e-9f), 1.0f / LEAST_THETA);
}

/* The finest level's matrix: weights for the faces between two liquid cells, and the diagonal for those toward air. */
__kernel void build_liquid_matrix(__global float *levels, Grid grid, __global const float *phi,
                                  __global const float *apertures, Solids solids, int open_walls)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 1) {
        const Span span = own_span(grid, x);
        const lanes own = load(phi + span.index);
        int_lanes word = 0;
        lanes diagonal = 0.0f;
        FOR_EACH_AXIS (axis)
            UNROLLED_FOR (int side = 0; side < 2; side++) {
                if (!any_lane(own < (lanes)0.0f)) continue;
                const lanes other = load(phi + span.index + (2 * side - 1) * stride_of(grid, axis));
                const lanes weight =
                    face_weight(apertures, solids, grid, side ? next_span(grid, span, axis) : span, axis, open_walls);
                if (side == 0) word |= pack_face(greater(own, other) < 0.0f ? weight : 0.0f, axis);
                diagonal += other < 0.0f ? 0.0f : weight * inverse_theta(own, other);
            }
        store(PLANE(PLANE_WEIGHTS, grid) + span.index, as_lanes(word));
        store(PLANE(PLANE_SURFACE_DIAGONAL, grid) + span.index, own < 0.0f ? diagonal : 0.0f);
    }
}

/* Subtracts the gradient of the pressure plane at `offset`. Without `is_final` that is the warm start from the last
 * step. With it, faces that say nothing of the liquid's speed become exactly 0, which marks them for
 * extrapolate_velocity. */
__kernel void subtract_liquid_gradient(__global float *velocity, __global const float *pressure, int offset, Grid grid,
                                       __global const float *phi, __global const float *apertures, Solids solids,
                                       int open_walls, int is_final)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 1) {
        const Span span = own_span(grid, x);
        const lanes high = load(phi + span.index);
        FOR_EACH_AXIS (axis) {
            __global float *face = velocity + axis * grid.plane + span.index;
            const lanes low = load(phi + span.index - stride_of(grid, axis));
            if (!any_lane(lesser(low, high) < (lanes)0.0f)) {
                if (is_final) store(face, 0.0f);
                continue;
            }
            const lanes difference = (high < 0.0f ? beside(pressure + offset, grid, span, axis, 0) : 0.0f) -
                                     (low < 0.0f ? beside(pressure + offset, grid, span, axis, -1) : 0.0f);
            const lanes aperture = aperture_of(apertures, solids, span, axis);
            const lanes weight = face_weight(apertures, solids, grid, span, axis, open_walls);
            const lanes scale = greater(low, high) >= 0.0f ? inverse_theta(low, high)
                                : weight > aperture        ? (lanes)2.0f
                                                           : (lanes)1.0f;
            lanes speed =
                load(face) - (weight > 0.0f ? (is_final ? 1.0f : WARM_START_SHARE) * scale * difference : 0.0f);
            const lanes least_aperture = greater(low, high) < 0.0f ? (lanes)0.0f : (lanes)LEAST_SURFACE_APERTURE;
            const int_lanes is_known = (lesser(low, high) < 0.0f) & (aperture > least_aperture);
            if (is_final) speed = is_known ? (speed == 0.0f ? KNOWN_ZERO : speed) : 0.0f;
            store(face, clamp_magnitude(speed, solids.speed_limit));
        }
    }
}

/* Adds the solution x of conjugate gradients, which is this step's increment, to the pressure. Air has none. */
__kernel void accumulate_liquid_pressure(__global float *pressure, __global const float *vectors,
                                         __global const float *levels, Grid grid, float most)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes sum = WARM_START_SHARE * load(pressure + span.index) + load(vectors + 2 * grid.plane + span.index);
        store(pressure + span.index, has_equation(levels, grid, span) ? clamp_magnitude(sum, most) : 0.0f);
    }
}

/* Velocity extrapolation into air and solids, by one layer of faces: each unknown face, which is exactly 0, takes the
 * mean of its known neighbours on its own side of any wall. */
__kernel void extrapolate_velocity(__global float *to, __global const float *from, Grid grid,
                                   __global const float *apertures, int solid_count)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 1) {
        const Span span = own_span(grid, x);
        FOR_EACH_AXIS (component) {
            __global const float *plane = from + component * grid.plane;
            lanes speed = load(plane + span.index), sum = 0.0f, count = 0.0f;
            if (any_lane(speed == (lanes)0.0f)) {
                FOR_EACH_AXIS (axis)
                    UNROLLED_FOR (int step = -1; step <= 1; step += 2) {
                        const int_lanes is_joined =
                            faces_are_joined(apertures, solid_count, grid, span, component, axis, step);
                        const lanes next = is_joined ? beside(plane, grid, span, axis, step) : 0.0f;
                        sum += next;
                        count += next != 0.0f ? (lanes)1.0f : (lanes)0.0f;
                    }
                speed = speed == 0.0f ? sum / greater(count, 1.0f) : speed;
            }
            store(to + component * grid.plane + span.index, speed);
        }
    }
}
