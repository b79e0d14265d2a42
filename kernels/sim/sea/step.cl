/* Shallow water on a D2Q9 lattice, with Salmon's equilibrium (1999). As in the 3D water, a cell stores moments. */
#include "kernels/sim/sea/cell.cl"

#define EDDY_FACTOR 1.0f     /* 18 √2 times the square of Smagorinsky's constant, 0.2 */
#define BORE_DAMPING 40.0f   /* how the relaxation time grows with compression, so that a bore does not ring */
#define GREATEST_FROUDE 0.9f /* the lattice is unstable past 1 */
#define FASTEST 0.25f
#define FASTEST_WAVE 0.55f   /* squared */
#define SPONGE_STRENGTH 9.0f /* a wave that crosses the sponge once keeps e to the minus a third of this */

INLINE lanes pressure_of(lanes rise, SeaPhysics physics)
{
    return physics.gravity * rise * (1.0f + 0.5f * rise);
}

/* What a cell sends along (x, z), less what it would at rest. */
INLINE lanes sent(SeaCell cell, int x, int z, SeaPhysics physics)
{
    lanes sum = 3.0f * pressure_of(cell.rise, physics) - 1.5f * (cell.flux[0] + cell.flux[1]);
    if (x) sum += 4.5f * cell.flux[0] + 3.0f * x * cell.flow[0];
    if (z) sum += 4.5f * cell.flux[1] + 3.0f * z * cell.flow[1];
    if (x && z) sum += 9.0f * x * z * cell.flux[2];
    return sum * (x && z ? 1.0f / 36 : 1.0f / 9);
}

/* Its `flux` has the pressure in it. */
INLINE SeaCell stream(__global const float *from, __global const float *land, Grid grid, SeaPhysics physics)
{
    const SeaCell own = load_sea(from, grid);
    SeaCell sum = {own.rise};
    lanes shore = 0.0f;
    UNROLLED_FOR (int n = 0; n < 9; n++) shore += load(land + n % 3 - 1 + (n / 3 - 1) * grid.stride[1]);
    const bool is_ashore = any_lane(shore > 0.0f);
    UNROLLED_FOR (int n = 0; n < 9; n++) {
        const int x = n % 3 - 1, z = n / 3 - 1, source = -x - z * grid.stride[1];
        if (n == 4) continue;
        const lanes out = sent(own, -x, -z, physics);
        lanes in = sent(load_sea(from + source, grid), x, z, physics);
        if (is_ashore) {
            const lanes closing = x * load(land + source + LAND_VELOCITY * grid.plane) +
                                  z * load(land + source + (LAND_VELOCITY + 1) * grid.plane);
            in = load(land + source) > 0.0f ? out + (x && z ? 6.0f / 36 : 6.0f / 9) * closing : in;
        }
        sum.rise += in - out;
        if (x) sum.flow[0] += x * in, sum.flux[0] += in;
        if (z) sum.flow[1] += z * in, sum.flux[1] += in;
        if (x && z) sum.flux[2] += x * z * in;
    }
    return sum;
}

INLINE lanes sponge_at(Span span, Grid grid, SeaPhysics physics)
{
    lanes inside = 1e9f;
    UNROLLED_FOR (int axis = 0; axis < 2; axis++) {
        const lanes at = to_float(coordinate(span, axis));
        inside = lesser(inside, lesser(at, grid.cells[axis] - 1.0f - at));
    }
    const lanes deep = unit_range(1.0f - inside / physics.sponge);
    return lesser(SPONGE_STRENGTH * sqrt(physics.gravity) / physics.sponge * deep * deep, 0.5f);
}

/* `limited` is set where the flow was too fast, too deep or too shallow. */
__kernel void step_sea(__global float *to, __global const float *from, __global const float *land, Grid grid,
                       SeaPhysics physics, __global int *limited)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const SeaCell in = stream(from + span.index, land + span.index, grid, physics);
        const lanes pressure = pressure_of(in.rise, physics);
        lanes stress[3];
        UNROLLED_FOR (int k = 0; k < 3; k++) stress[k] = in.flux[k] - carried_flux(in, k) - (k < 2 ? pressure : 0.0f);
        const lanes uneven = stress[0] - stress[1], own_time = physics.relaxation_time;
        const lanes strain = EDDY_FACTOR * root(0.5f * uneven * uneven + 2.0f * stress[2] * stress[2] + 1e-30f) +
                             BORE_DAMPING * magnitude(stress[0] + stress[1]);
        const lanes kept = 1.0f - 2.0f / (own_time + root(own_time * own_time + strain));

        /* Height and discharge fade alike in the sponge, so it has the sea's impedance and reflects nothing. */
        const lanes left = physics.sponge > 0.0f ? 1.0f - sponge_at(span, grid, physics) : 1.0f;
        const lanes wished = left * in.rise,
                    rise = within(wished, SHALLOWEST - 1.0f, FASTEST_WAVE / physics.gravity - 1.0f);
        const lanes height = 1.0f + rise, squares = in.flow[0] * in.flow[0] + in.flow[1] * in.flow[1];
        const lanes most =
            height * height * lesser(GREATEST_FROUDE * GREATEST_FROUDE * physics.gravity * height, FASTEST * FASTEST);
        const int_lanes is_wet = load(land + span.index) == 0.0f, is_fast = squares > most;
        lanes share = left * (1.0f - physics.drag);
        const int_lanes is_limited = is_wet & in_row(grid, span) & (is_fast | (rise != wished));
        if (any_lane(is_limited)) {
            share *= is_fast ? root(most / squares) : 1.0f;
            const lanes x = to_float(coordinate(span, 0)), z = span.at[1];
            const int_lanes is_seen = (x < physics.region[0][0]) | (x > physics.region[1][0]) |
                                      (z < physics.region[0][1]) | (z > physics.region[1][1]);
            if (any_lane(is_limited & is_seen)) atomic_or(limited, 1);
        }
        SeaCell cell = {is_wet ? rise : 0.0f};
        UNROLLED_FOR (int k = 0; k < 2; k++) cell.flow[k] = is_wet ? within(share * in.flow[k], -9.0f, 9.0f) : 0.0f;
        UNROLLED_FOR (int k = 0; k < 3; k++)
            cell.flux[k] = is_wet ? carried_flux(cell, k) + within(kept * stress[k], -0.05f, 0.05f) : 0.0f;
        store_sea(to + span.index, grid, cell);
    }
}
