/* The shallow water equations, by a lattice Boltzmann method on D2Q9:
 *
 *     ∂h/∂t + ∇·q = 0,   ∂q/∂t + ∇·(q q / h) + ∇P = viscous terms - drag q,   q = h u,   P = g h² / 2.
 *
 * The equilibrium of the moving populations (Salmon 1999), with w = 1/9 along the axes and 1/36 on the diagonals, is
 *
 *     feq(e) = w (3 P + 3 e·q + 4.5 (e·q)² / h - 1.5 q² / h),
 *
 * and the rest population holds the remainder of h. As in the 3D liquid, a cell stores moments and the collision is
 * regularised: Π ← (1 - 1 / τ) Π. The relaxation time has a Smagorinsky term, and one that damps bores:
 *
 *     τ = (τ0 + sqrt(τ0² + 18 √2 C² |Π'| + 40 |tr Π|)) / 2,   where Π' is the traceless part of Π. */
#include "kernels/sim/sea/limits.cl"

#define SMAGORINSKY_FACTOR 1.0f /* 18 √2 C², for a Smagorinsky constant C of 0.2 */
#define BORE_DAMPING 40.0f      /* how the relaxation time grows with compression, so that a bore does not ring */

/* Returns P less its value at rest. */
INLINE lanes pressure_of(lanes elevation, SeaParameters parameters)
{
    return parameters.gravity * elevation * (1.0f + 0.5f * elevation);
}

/* Returns the population that a cell sends along (x, z), less its value at rest. */
INLINE lanes sea_population(SeaCell cell, int x, int z, SeaParameters parameters)
{
    lanes sum = 3.0f * pressure_of(cell.elevation, parameters) - 1.5f * (cell.flux[0] + cell.flux[1]);
    if (x) sum += 4.5f * cell.flux[0] + 3.0f * x * cell.discharge[0];
    if (z) sum += 4.5f * cell.flux[1] + 3.0f * z * cell.discharge[1];
    if (x && z) sum += 9.0f * x * z * cell.flux[2];
    return sum * (x && z ? 1.0f / 36 : 1.0f / 9);
}

/* Streams, and returns the raw moments: the result's `flux` includes the pressure. Land reflects by bounce-back,
 * with the moving-wall term 6 w e·u_w. */
INLINE SeaCell stream(__global const float *from, __global const float *land, Grid grid, SeaParameters parameters)
{
    const SeaCell own = load_sea(from, grid);
    SeaCell sum = {own.elevation};
    lanes shore = 0.0f;
    UNROLLED_FOR (int n = 0; n < 9; n++) shore += load(land + n % 3 - 1 + (n / 3 - 1) * grid.stride[1]);
    const bool is_ashore = any_lane(shore > 0.0f);
    UNROLLED_FOR (int n = 0; n < 9; n++) {
        const int x = n % 3 - 1, z = n / 3 - 1, source = -x - z * grid.stride[1];
        if (n == 4) continue;
        const lanes out = sea_population(own, -x, -z, parameters);
        lanes in = sea_population(load_sea(from + source, grid), x, z, parameters);
        if (is_ashore) {
            const lanes closing = x * load(land + source + LAND_VELOCITY * grid.plane) +
                                  z * load(land + source + (LAND_VELOCITY + 1) * grid.plane);
            in = load(land + source) > 0.0f ? out + (x && z ? 6.0f / 36 : 6.0f / 9) * closing : in;
        }
        sum.elevation += in - out;
        if (x) {
            sum.discharge[0] += x * in;
            sum.flux[0] += in;
        }
        if (z) {
            sum.discharge[1] += z * in;
            sum.flux[1] += in;
        }
        if (x && z) sum.flux[2] += x * z * in;
    }
    return sum;
}

/* One time step. It counts in `limited` the cells whose flow was too fast, too deep or too shallow, and was clamped. */
__kernel void step_sea(__global float *to, __global const float *from, __global const float *land, Grid grid,
                       SeaParameters parameters, __global int *limited)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const SeaCell in = stream(from + span.index, land + span.index, grid, parameters);
        const lanes pressure = pressure_of(in.elevation, parameters);
        lanes stress[3];
        UNROLLED_FOR (int k = 0; k < 3; k++) stress[k] = in.flux[k] - advective_flux(in, k) - (k < 2 ? pressure : 0.0f);
        const lanes difference = stress[0] - stress[1], tau0 = parameters.relaxation_time;
        const lanes strain =
            SMAGORINSKY_FACTOR * root(0.5f * difference * difference + 2.0f * stress[2] * stress[2] + 1e-30f) +
            BORE_DAMPING * magnitude(stress[0] + stress[1]);
        const lanes kept = 1.0f - 2.0f / (tau0 + root(tau0 * tau0 + strain));

        const lanes left = sponge_factor(span, grid, parameters);
        const lanes unclamped = left * in.elevation, elevation = limit_elevation(unclamped, parameters);
        const lanes squares = in.discharge[0] * in.discharge[0] + in.discharge[1] * in.discharge[1];
        const lanes most = max_discharge_squared(1.0f + elevation, parameters);
        const int_lanes is_wet = load(land + span.index) == 0.0f, is_fast = squares > most;
        lanes scale = left * (1.0f - parameters.drag);
        const int_lanes is_limited = is_wet & in_row(grid, span) & (is_fast | (elevation != unclamped));
        if (any_lane(is_limited)) {
            scale *= is_fast ? root(most / squares) : 1.0f;
            count_limited(limited, is_limited, span, parameters);
        }
        SeaCell cell = {is_wet ? elevation : 0.0f};
        UNROLLED_FOR (int k = 0; k < 2; k++)
            cell.discharge[k] = is_wet ? within(scale * in.discharge[k], -9.0f, 9.0f) : 0.0f;
        UNROLLED_FOR (int k = 0; k < 3; k++)
            cell.flux[k] = is_wet ? advective_flux(cell, k) + within(kept * stress[k], -0.05f, 0.05f) : 0.0f;
        store_sea(to + span.index, grid, cell);
    }
}
