/* The collision operator: regularised BGK with a Smagorinsky subgrid model, and gravity as a body force. */
#pragma once

#include "kernels/sim/lbm/lattice.cl"
#include "kernels/sim/lbm/parameters.h"

#define MAX_STRESS 0.157f     /* the limit of |Π'| after a collision: at √2 / 9, shear makes a population negative */
#define BULK_STRESS_KEPT 0.7f /* the fraction of tr Π that survives a collision; more damps sound faster */

/* The raw moments of the populations that stream into a cell, less those of the rest state:
 *
 *     Σ (f - w) = δρ,   Σ (f - w) e = j,   Σ (f - w) e e = δρ I / 3 + ρ u u + Π. */
typedef struct {
    lanes mass, momentum[DIMENSIONS], normal[DIMENSIONS], shear[SHEARS];
} RawMoments;

/* Starts the sums with the rest population. Minus zero lets the compiler drop the first addition. */
INLINE RawMoments raw_moments_start(lanes resting)
{
    RawMoments raw = {resting};
    FOR_EACH_AXIS (axis) {
        raw.momentum[axis] = raw.normal[axis] = -0.0f;
        if (axis < SHEARS) raw.shear[axis] = -0.0f;
    }
    return raw;
}

/* Adds the populations that move along `e` and against it. */
INLINE void add_pair(RawMoments *raw, LatticeVector e, lanes forth, lanes back)
{
    const lanes sum = forth + back, difference = forth - back;
    raw->mass += sum;
    FOR_EACH_AXIS (axis) {
        raw->momentum[axis] += SIGNED(e.at[axis], difference);
        raw->normal[axis] += SIGNED(e.at[axis] * e.at[axis], sum);
        if (axis < SHEARS) raw->shear[axis] += SIGNED(e.at[axis] * e.at[(axis + 1) % 3], sum);
    }
}

/* The regularised collision (Latt and Chopard 2006) keeps δρ and j, drops the moments above the second order, and
 * relaxes the non-equilibrium stress Π. Its traceless part Π' relaxes as in BGK, with the Smagorinsky relaxation
 * time (Hou et al. 1996):
 *
 *     Π' ← (1 - 1 / τ) Π',   τ = (τ0 + sqrt(τ0² + 18 √2 C² |Π'| / ρ)) / 2,   |Π'| = sqrt(Π' : Π'),
 *
 * where τ0 = 3 ν + 1/2 and C is the Smagorinsky constant. The trace relaxes slowly, tr Π ← 0.7 tr Π, which is a bulk
 * viscosity that damps sound.
 *
 * Gravity enters by the exact difference method (Kupershtokh 2004), f ← f + feq(ρ, u + Δu) - feq(ρ, u). In moments,
 * that changes the velocity by Δu = g and leaves Π alone.
 *
 * Three limiters keep violent flow stable: |Π'| ≤ MAX_STRESS, |u| ≤ MAX_LATTICE_SPEED and ρ ≥ MIN_DENSITY. They mark
 * the cells in which they act in `is_clamped`. */
INLINE LbmCell collide(RawMoments raw, LbmParameters parameters, lanes tau0, int_lanes *is_clamped)
{
    const lanes inverse_density = 1.0f / greater(1.0f + raw.mass, MIN_DENSITY);
    LbmCell cell = {raw.mass};
    lanes trace = -0.0f, squares = 1e-30f;
    FOR_EACH_AXIS (axis) {
        cell.velocity.at[axis] = raw.momentum[axis] * inverse_density;
        cell.normal[axis] = raw.normal[axis] - raw.momentum[axis] * cell.velocity.at[axis];
        trace += cell.normal[axis];
    }
    FOR_EACH_AXIS (axis) {
        cell.normal[axis] -= trace * (1.0f / DIMENSIONS);
        squares += cell.normal[axis] * cell.normal[axis];
        if (axis >= SHEARS) continue;
        cell.shear[axis] = raw.shear[axis] - raw.momentum[axis] * cell.velocity.at[(axis + 1) % DIMENSIONS];
        squares += 2.0f * cell.shear[axis] * cell.shear[axis];
    }

    const lanes inverse_stress = rough_inverse_root(squares);
    const lanes twice_tau =
        tau0 + root(tau0 * tau0 + parameters.smagorinsky_factor * squares * inverse_stress * inverse_density);
    const lanes relaxed = 1.0f - 2.0f / twice_tau;
    const lanes kept = within(relaxed, -MAX_STRESS * inverse_stress, MAX_STRESS * inverse_stress);
    FOR_EACH_AXIS (axis) {
        cell.normal[axis] =
            kept * cell.normal[axis] + BULK_STRESS_KEPT / DIMENSIONS * (trace - DIMENSIONS / 3.0f * raw.mass);
        if (axis < SHEARS) cell.shear[axis] *= kept;
        cell.velocity.at[axis] += parameters.gravity[axis];
    }
    const lanes speed_squared = squared_length(cell.velocity);
    const int_lanes is_too_fast = speed_squared > MAX_LATTICE_SPEED * MAX_LATTICE_SPEED;
    const lanes limiter = is_too_fast ? MAX_LATTICE_SPEED * rough_inverse_root(speed_squared) : 1.0f;
    *is_clamped = is_too_fast | (kept != relaxed) | (1.0f + raw.mass < MIN_DENSITY);
    FOR_EACH_AXIS (axis) cell.velocity.at[axis] *= limiter;
    return cell;
}
