/* How a coarse cell's density and momentum change across it. */
#pragma once

#include "kernels/sim/lbm/lattice.cl"

/* The density less 1, and then the momentum. */
enum { CONSERVED = 1 + DIMENSIONS };

typedef struct {
    lanes along[DIMENSIONS][CONSERVED]; /* for each cell */
} Slopes;

INLINE lanes conserved_at(const Around *around, int moments, int which, Step e)
{
    if (which > 0) return 12.0f * plane_at(around, moments + MOMENT_FLOW + which - 1, e);
    lanes trace = -0.0f;
    FOR_EACH_AXIS (axis) trace += plane_at(around, moments + MOMENT_NORMAL + axis, e);
    return 36.0f * plane_at(around, moments, e) + 12.0f * trace;
}

/* Central, and one-sided at a wall. `moments` must be a copy whose ghosts were filled. */
INLINE Slopes slopes_of(const Around *around, int moments)
{
    Slopes slopes;
    const Step here = {{0, 0, 0}};
    FOR_EACH_AXIS (axis) {
        const Step on = {{axis == 0, axis == 1, axis == 2}};
        const int_lanes has_after = has_flag(plane_at(around, PLANE_STATE, on), CELL_WET),
                        has_before = has_flag(plane_at(around, PLANE_STATE, reversed(on)), CELL_WET);
        const lanes scale = has_after & has_before ? (lanes)0.5f : (lanes)1.0f;
        UNROLLED_FOR (int k = 0; k < CONSERVED; k++) {
            const lanes own = conserved_at(around, moments, k, here);
            slopes.along[axis][k] = scale * ((has_after ? conserved_at(around, moments, k, on) : own) -
                                             (has_before ? conserved_at(around, moments, k, reversed(on)) : own));
        }
    }
    return slopes;
}
