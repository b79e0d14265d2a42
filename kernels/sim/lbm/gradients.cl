/* The gradients of a coarse cell's density and momentum, for linear interpolation within it. */
#pragma once

#include "kernels/sim/lbm/lattice.cl"

/* The conserved quantities: δρ, and then the momentum. */
enum { CONSERVED = 1 + DIMENSIONS };

typedef struct {
    lanes along[DIMENSIONS][CONSERVED]; /* the change over one cell */
} Gradients;

INLINE lanes conserved_at(const Neighbourhood *around, int moments, int which, LatticeVector e)
{
    if (which > 0) return 12.0f * plane_at(around, moments + MOMENT_MOMENTUM + which - 1, e);
    lanes trace = -0.0f;
    FOR_EACH_AXIS (axis) trace += plane_at(around, moments + MOMENT_NORMAL + axis, e);
    return 36.0f * plane_at(around, moments, e) + 12.0f * trace;
}

/* Central differences, and one-sided ones at a wall. `moments` must be a copy whose ghost tiles have been filled. */
INLINE Gradients gradients_of(const Neighbourhood *around, int moments)
{
    Gradients gradients;
    const LatticeVector here = {{0, 0, 0}};
    FOR_EACH_AXIS (axis) {
        const LatticeVector on = {{axis == 0, axis == 1, axis == 2}};
        const int_lanes has_after = has_flag(plane_at(around, PLANE_STATE, on), CELL_WET),
                        has_before = has_flag(plane_at(around, PLANE_STATE, reversed(on)), CELL_WET);
        const lanes scale = has_after & has_before ? (lanes)0.5f : (lanes)1.0f;
        UNROLLED_FOR (int k = 0; k < CONSERVED; k++) {
            const lanes own = conserved_at(around, moments, k, here);
            gradients.along[axis][k] = scale * ((has_after ? conserved_at(around, moments, k, on) : own) -
                                                (has_before ? conserved_at(around, moments, k, reversed(on)) : own));
        }
    }
    return gradients;
}
