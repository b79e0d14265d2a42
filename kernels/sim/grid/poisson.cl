/* The Poisson equation of the pressure projection (Chorin 1968) on a MAC grid (Harlow and Welch 1965):
 *
 *   ∇·(Δt/ρ ∇p) = ∇·u - source,    u' = u - Δt/ρ ∇p
 *
 * Pressure is stored as P = p Δt / (ρ h), in m/s, so a face's velocity loses just the difference of P across it. With w
 * the aperture of a face (Batty, Bertails and Bridson 2007), each cell has the equation
 *
 *   Σ w_ij (P_i - P_j) = b_i,    b = h (source - ∇·u)
 *
 * A closed face has w = 0, which is a Neumann condition. This file sets up the weights and b; conjugate_gradients.cl
 * solves for P. The finest multigrid level has the velocity's own grid. */
#pragma once

#include "kernels/sim/grid/multigrid.cl"

/* The weight w of a span's low faces. Bit n of `open_walls` is set if wall n is open. An open wall has the Dirichlet
 * condition P = 0, half a cell from the last centre, which doubles the weight. */
INLINE lanes face_weight(__global const float *apertures, Solids solids, Grid grid, Span span, int axis, int open_walls)
{
    lanes weight = aperture_of(apertures, solids, span, axis);
    FOR_EACH_AXIS (along) weight = coordinate(span, along) < grid.cells[along] + (along == axis) ? weight : 0.0f;
    if (grid.periodic[axis] && grid.cells[axis] > 1) return weight;
    weight *= coordinate(span, axis) == 0 ? (lanes)(2 * (open_walls >> 2 * axis & 1)) : 1.0f;
    return weight * (coordinate(span, axis) == grid.cells[axis] ? (lanes)(open_walls >> 2 * axis & 2) : 1.0f);
}

/* A coarse face's weight is the mean of the fine faces that it covers, rounded up so that no open face closes. */
__kernel void coarsen_matrix(__global float *levels, Grid fine, Grid coarse)
{
    const int covered = 1 << (DIMENSIONS - 1);
    for (int x = get_global_id(0); x <= coarse.cells[0]; x += get_global_size(0)) {
        const Span span = own_span(coarse, x);
        int sums[3] = {0, 0, 0}, word = 0;
        float diagonal = 0.0f;
        UNROLLED_FOR (int child = 0; child < 1 << DIMENSIONS; child++) {
            int at[3] = {0, 0, 0}, beyond = 0;
            FOR_EACH_AXIS (axis) {
                at[axis] = LESSER_OF(2 * span.at[axis] + (child >> axis & 1), fine.cells[axis]);
                beyond |= (at[axis] == fine.cells[axis]) << axis;
            }
            const int index = span_at(fine, at[0], at[1], at[2]).index;
            const int faces = as_int(PLANE(PLANE_WEIGHTS, fine)[index]);
            FOR_EACH_AXIS (axis)
                if (!(child >> axis & 1) && !(beyond & ~(1 << axis)))
                    sums[axis] += faces >> FACE_BITS * axis & FACE_MASK;
#ifdef HAS_FREE_SURFACE
            if (!beyond) diagonal += PLANE(PLANE_SURFACE_DIAGONAL, fine)[index];
#endif
        }
        FOR_EACH_AXIS (axis)
            if (!coarse.periodic[axis] || coarse.cells[axis] > 1)
                word |= (sums[axis] + covered - 1) / covered << FACE_BITS * axis;
        PLANE(PLANE_WEIGHTS, coarse)[span.index] = as_float(word);
#ifdef HAS_FREE_SURFACE
        PLANE(PLANE_SURFACE_DIAGONAL, coarse)[span.index] = diagonal / covered;
#endif
    }
}

__kernel void invert_diagonal(__global float *levels, Grid grid)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        lanes sum = surface_diagonal(levels, grid, span.index);
        FOR_EACH_AXIS (axis)
            sum += FACE_SCALE(axis) *
                   (raw_weight(levels, grid, span.index, axis, -1) + raw_weight(levels, grid, span.index, axis, 1));
        store(PLANE(PLANE_INVERSE_DIAGONAL, grid) + span.index, in_row(grid, span) & (sum > 0.0f) ? 1.0f / sum : 0.0f);
    }
}

/* The mean velocity through a face: the fluid's in its aperture, and the obstacle's in the rest. */
INLINE lanes flux(__global const float *velocity, Grid grid, __global const float *apertures,
                  __global const Shape *obstacles, Solids solids, Span span, int axis)
{
    const lanes speed = load(velocity + axis * grid.plane + span.index);
    if (!solids.count) return speed;
    const lanes aperture = aperture_of(apertures, solids, span, axis);
    return aperture * speed + (1.0f - aperture) * solid_velocity(obstacles, solids, span, axis, aperture);
}

INLINE int_lanes has_equation(__global const float *levels, Grid grid, Span span)
{
    return load(PLANE(PLANE_INVERSE_DIAGONAL, grid) + span.index) > (lanes)0.0f;
}

/* Writes b as the first residual. The term h × source is `source_scale` times `source`, which is not read if that is 0.
 * Burning gas expands by this term (Feldman, O'Brien and Arikan 2003). */
__kernel ANY_GROUP void compute_divergence(__global float *levels, Grid grid, __global const float *velocity,
                                           __global const float *apertures, __global const Shape *obstacles,
                                           Solids solids, __global const float *source, float source_scale)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        lanes inflow = source_scale != 0.0f ? source_scale * load(source + span.index) : (lanes)0.0f;
        FOR_EACH_AXIS (axis)
            inflow += flux(velocity, grid, apertures, obstacles, solids, span, axis) -
                      flux(velocity, grid, apertures, obstacles, solids, next_span(grid, span, axis), axis);
        store(PLANE(PLANE_RESIDUAL, grid) + span.index, has_equation(levels, grid, span) ? inflow : 0.0f);
    }
}

/* Clamps to ±most. NaN stays NaN. */
INLINE lanes clamp_magnitude(lanes value, float most)
{
    return lesser(most, greater(-most, value));
}
