/* From the populations that arrive to the cell that sends the next ones. */
#pragma once

#include "kernels/sim/lbm/lattice.cl"
#include "kernels/sim/lbm/step.h"

#define MOST_STRESS 0.05f
#define COMPRESSION_KEPT 0.7f /* of the stress of compression, in a step; the more, the faster sound dies away */

/* Sums of the populations less their weights, times 1, e and e e. */
typedef struct {
    lanes mass, flow[DIMENSIONS], normal[DIMENSIONS], shear[SHEARS];
} Arrivals;

INLINE Arrivals first_arrival(lanes resting)
{
    Arrivals arrivals = {resting};
    FOR_EACH_AXIS (axis) {
        arrivals.flow[axis] = arrivals.normal[axis] = -0.0f;
        if (axis < SHEARS) arrivals.shear[axis] = -0.0f;
    }
    return arrivals;
}

INLINE void add_pair(Arrivals *arrivals, Step e, lanes forth, lanes back)
{
    const lanes sum = forth + back, difference = forth - back;
    arrivals->mass += sum;
    FOR_EACH_AXIS (axis) {
        arrivals->flow[axis] += SIGNED(e.at[axis], difference);
        arrivals->normal[axis] += SIGNED(e.at[axis] * e.at[axis], sum);
        if (axis < SHEARS) arrivals->shear[axis] += SIGNED(e.at[axis] * e.at[(axis + 1) % 3], sum);
    }
}

/* Shear stress relaxes at the rate of the water's viscosity and Smagorinsky's together. The stress of compression
 * relaxes slowly, which damps sound. Gravity enters by Kupershtokh's exact difference, scaled by `weight`. */
INLINE Cell collide(Arrivals arrivals, Physics physics, lanes weight)
{
    const lanes per_density = 1.0f / greater(1.0f + arrivals.mass, 0.25f);
    Cell cell = {arrivals.mass};
    lanes trace = -0.0f, squares = 1e-30f;
    FOR_EACH_AXIS (axis) {
        cell.velocity.at[axis] = arrivals.flow[axis] * per_density;
        cell.normal[axis] = arrivals.normal[axis] - arrivals.flow[axis] * cell.velocity.at[axis];
        trace += cell.normal[axis];
    }
    FOR_EACH_AXIS (axis) {
        cell.normal[axis] -= trace * (1.0f / DIMENSIONS);
        squares += cell.normal[axis] * cell.normal[axis];
        if (axis >= SHEARS) continue;
        cell.shear[axis] = arrivals.shear[axis] - arrivals.flow[axis] * cell.velocity.at[(axis + 1) % DIMENSIONS];
        squares += 2.0f * cell.shear[axis] * cell.shear[axis];
    }

    const float own_time = physics.relaxation_time;
    const lanes per_stress = rough_inverse_root(squares);
    const lanes twice_time =
        own_time + root(own_time * own_time + physics.eddy_factor * squares * per_stress * per_density);
    const lanes kept = within(1.0f - 2.0f / twice_time, -MOST_STRESS * per_stress, MOST_STRESS * per_stress);
    FOR_EACH_AXIS (axis) {
        cell.normal[axis] =
            kept * cell.normal[axis] + COMPRESSION_KEPT / DIMENSIONS * (trace - DIMENSIONS / 3.0f * arrivals.mass);
        if (axis < SHEARS) cell.shear[axis] *= kept;
        cell.velocity.at[axis] += weight * physics.gravity[axis];
    }
    const lanes speed_squared = squared_length(cell.velocity);
    const lanes brake = speed_squared > FASTEST * FASTEST ? FASTEST * rough_inverse_root(speed_squared) : 1.0f;
    FOR_EACH_AXIS (axis) cell.velocity.at[axis] *= brake;
    return cell;
}
