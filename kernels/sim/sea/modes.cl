/* The dispersive sea: a non-hydrostatic model with a few vertical modes, on a staggered grid (Arakawa C).
 *
 * In Airy's theory the mean pressure head under a surface s is P = s tanh(k h) / (k h). That factor is a sum of terms
 * w_n / (1 + a_n² k²), so P = w_0 s + Σ w_n ψ_n, where each mode's head solves a screened Poisson equation
 * ψ - a² ∇²ψ = s. Artificial compressibility (Chorin 1967), with the speed of sound c, makes a wave equation of that.
 * So a step solves nothing, and reaches only a cell's neighbours, and no wave can cross land:
 *
 *     ∂e/∂t = -∇·q,             ∂q/∂t = -g h ∇P - ∇·(q q / (1 + e)),
 *     ∂ψ/∂t = V - ∇·q / β,      ∂V/∂t = c² (∇²(ψ - P) + (s - ψ) / a²),      β = g h / c².
 *
 * The elevation e counts all the water in a column, compressed or not, so its sum is conserved. V is the convergence
 * of the flow that differs from the column's mean. A force on q alone therefore acts at all depths alike. The linear
 * scheme has a positive energy, and src/sim/sea/airy_fit.c chooses w_n and a_n.
 *
 * A step is a leapfrog: accelerate_sea, advect_discharge, and then move_surface. */
#include "kernels/sim/sea/limits.cl"

#define MAX_COMPRESSION 0.75f /* the greatest β (1 + e); at 1, long waves would be as fast as sound */
#define MAX_HEAD 100.0f       /* bounds the modes, so that they stay finite while a limiter acts */

/* The cells of a 3x3 stencil, row by row. */
enum { SOUTH_WEST, SOUTH, SOUTH_EAST, WEST, CENTRE, EAST, NORTH_WEST, NORTH, NORTH_EAST, STENCIL };

INLINE int stencil_offset(Grid grid, int n)
{
    return n % 3 - 1 + (n / 3 - 1) * grid.stride[1];
}

/* 1 for a side if there is water on both its sides, for a corner if all four cells round it are water, and for the
 * centre if it is water. Otherwise 0. */
typedef struct {
    lanes at[STENCIL];
} Openings;

INLINE Openings openings_of(__global const float *land, Grid grid)
{
    Openings open;
    UNROLLED_FOR (int n = 0; n < STENCIL; n++) open.at[n] = 1.0f - load(land + stencil_offset(grid, n));
    UNROLLED_FOR (int n = SOUTH; n < STENCIL; n += 2) open.at[n] *= open.at[CENTRE];
    UNROLLED_FOR (int n = 0; n < STENCIL; n += 2)
        if (n != CENTRE) open.at[n] *= open.at[WEST + n % 3] * open.at[SOUTH + n / 3 * 3];
    return open;
}

/* The gradient on a cell's low faces, and the Laplacian in the cell. */
typedef struct {
    lanes gradient[2], laplacian;
} Derivatives;

/* The Laplacian is the isotropic one of nine points, which keeps rings round. It is exactly the divergence of the
 * gradient, in which a face takes a twelfth of the mixed difference at each of its open corners. */
INLINE Derivatives derivatives_of(__global const float *at, Grid grid, Openings open)
{
    lanes change[STENCIL];
    UNROLLED_FOR (int n = 0; n < STENCIL; n++) change[n] = load(at + stencil_offset(grid, n)) - load(at);
    lanes sides = 0.0f, corners = 0.0f;
    UNROLLED_FOR (int n = 0; n < STENCIL; n++) {
        if (n % 2) sides += open.at[n] * change[n];
        if (n % 2 || n == CENTRE) continue;
        change[n] = open.at[n] * (change[n] - change[WEST + n % 3] - change[SOUTH + n / 3 * 3]);
        corners += change[n];
    }
    return (Derivatives){{-change[WEST] - (1.0f / 12) * (change[SOUTH_WEST] + change[NORTH_WEST]),
                          -change[SOUTH] - (1.0f / 12) * (change[SOUTH_WEST] + change[SOUTH_EAST])},
                         sides + (1.0f / 6) * corners};
}

INLINE int head_plane(Grid grid, int mode)
{
    return (MODE_HEAD + MODE_PLANES * mode) * grid.plane;
}

INLINE int rate_plane(Grid grid, int mode)
{
    return (MODE_RATE + MODE_PLANES * mode) * grid.plane;
}

INLINE lanes compression_of(lanes elevation, SeaParameters parameters)
{
    return parameters.gravity * (1.0f / SOUND_SPEED_SQUARED) * (1.0f + elevation);
}

/* Returns the head s at the surface, given Σ w_n ψ_n. In equilibrium, where every ψ is s, it is the hydrostatic
 * e + e² / 2. That goes on along its tangent past MAX_COMPRESSION. */
INLINE lanes surface_head(lanes elevation, lanes weighted_heads, SeaModes modes, SeaParameters parameters)
{
    const lanes capped = lesser(elevation, MAX_COMPRESSION * SOUND_SPEED_SQUARED / parameters.gravity - 1.0f);
    const lanes hydrostatic = elevation + capped * (elevation - 0.5f * capped);
    const lanes compression = compression_of(capped, parameters);
    return (hydrostatic - compression * weighted_heads) / (1.0f - compression * modes.total_weight);
}

INLINE lanes divergence_of(__global const float *sea, Grid grid)
{
    __global const float *along_x = sea + SEA_DISCHARGE * grid.plane, *along_z = along_x + grid.plane;
    return load(along_x + 1) - load(along_x) + load(along_z + grid.stride[1]) - load(along_z);
}

/* Applies the pressure: advances V, and leaves the discharge of the step's middle in `from`. A face with land on either
 * side moves with that land. Viscosity diffuses the surface, so `to` gets a first elevation. */
__kernel void accelerate_sea(__global float *to, __global float *from, __global float *heads,
                             __global const float *land, Grid grid, SeaParameters parameters, SeaModes modes)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        __global float *own = heads + span.index, *cell = from + span.index;
        const Openings open = openings_of(land + span.index, grid);
        const Derivatives surface = derivatives_of(own, grid, open);
        const float remainder = 1.0f - modes.total_weight;
        Derivatives mean = {{remainder * surface.gradient[0], remainder * surface.gradient[1]},
                            remainder * surface.laplacian};
        lanes laplacians[MAX_SEA_MODES];
        UNROLLED_FOR (int n = 0; n < MAX_SEA_MODES; n++) {
            laplacians[n] = 0.0f;
            if (n >= modes.count) continue;
            const Derivatives mode = derivatives_of(own + head_plane(grid, n), grid, open);
            UNROLLED_FOR (int k = 0; k < 2; k++) mean.gradient[k] += modes.weights[n] * mode.gradient[k];
            mean.laplacian += modes.weights[n] * mode.laplacian;
            laplacians[n] = mode.laplacian;
        }
        const int_lanes is_inside = in_row(grid, span), is_wet = is_inside & (open.at[CENTRE] > 0.0f);
        const lanes left = sponge_factor(span, grid, parameters) * (1.0f - parameters.drag);
        UNROLLED_FOR (int n = 0; n < MAX_SEA_MODES; n++) {
            if (n >= modes.count) continue;
            const lanes spring = modes.stiffness[n] * (load(own) - load(own + head_plane(grid, n)));
            const lanes rate =
                load(own + rate_plane(grid, n)) + SOUND_SPEED_SQUARED * (laplacians[n] - mean.laplacian + spring);
            store(own + rate_plane(grid, n), is_wet ? left * rate : 0.0f);
        }
        UNROLLED_FOR (int k = 0; k < 2; k++) {
            lanes middle = load(cell + (SEA_DISCHARGE + k) * grid.plane) - 0.5f * parameters.gravity * mean.gradient[k];
            const int_lanes is_closed = open.at[k ? SOUTH : WEST] == 0.0f;
            if (any_lane(is_closed)) {
                __global const float *wall = land + span.index + (LAND_VELOCITY + k) * grid.plane;
                middle = is_closed ? (is_wet ? load(wall - stride_of(grid, k)) : load(wall)) : middle;
            }
            store(cell + (SEA_MIDDLE + k) * grid.plane, is_inside ? middle : 0.0f);
        }
        store(to + span.index, load(cell) + parameters.surface_diffusivity * surface.laplacian);
    }
}

/* Returns the flux of a discharge that is `before` and `after` on the two sides, by upwind advection and viscosity. */
INLINE lanes momentum_flux(lanes velocity, lanes before, lanes after, SeaParameters parameters)
{
    return 0.5f * velocity * (before + after) - (0.5f * magnitude(velocity) + parameters.viscosity) * (after - before);
}

INLINE lanes velocity_over(lanes discharge, lanes elevation)
{
    return within(discharge / greater(1.0f + elevation, SHALLOWEST), -MAX_SEA_SPEED, MAX_SEA_SPEED);
}

/* Returns the divergence of the momentum flux on a cell's low face along axis k. Shores are free-slip. */
INLINE lanes advection_of(__global const float *cell, Grid grid, int k, Openings open, SeaParameters parameters)
{
    __global const float *own = cell + (SEA_MIDDLE + k) * grid.plane, *other = cell + (SEA_MIDDLE + 1 - k) * grid.plane;
    const int along = stride_of(grid, k), across = stride_of(grid, 1 - k);
    lanes fluxes[2];
    UNROLLED_FOR (int side = 0; side < 2; side++) {
        const int centre = (side - 1) * along, corner = side * across;
        const lanes before = load(own + centre), after = load(own + centre + along);
        const lanes elevation = 0.25f * (load(cell + corner) + load(cell + corner - along) +
                                         load(cell + corner - across) + load(cell + corner - along - across));
        const lanes sideways = velocity_over(0.5f * (load(other + corner) + load(other + corner - along)), elevation);
        const lanes divergence = after - before + load(other + centre + across) - load(other + centre);
        fluxes[side] =
            -parameters.bulk_viscosity * divergence +
            momentum_flux(velocity_over(0.5f * (before + after), load(cell + centre)), before, after, parameters) +
            open.at[!side ? SOUTH_WEST
                    : k   ? SOUTH_EAST
                          : NORTH_WEST] *
                momentum_flux(sideways, load(own + corner - across), load(own + corner), parameters);
    }
    return fluxes[1] - fluxes[0];
}

/* Completes the discharge. Advection takes that of the step's middle, since the older one would amplify waves. */
__kernel void advect_discharge(__global float *to, __global const float *from, __global const float *land, Grid grid,
                               SeaParameters parameters, __global int *limited)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        __global const float *cell = from + span.index;
        const Openings open = openings_of(land + span.index, grid);
        lanes middle[2], next[2];
        UNROLLED_FOR (int k = 0; k < 2; k++) {
            middle[k] = load(cell + (SEA_MIDDLE + k) * grid.plane);
            next[k] = open.at[k ? SOUTH : WEST] * (2.0f * middle[k] - load(cell + (SEA_DISCHARGE + k) * grid.plane) -
                                                   advection_of(cell, grid, k, open, parameters));
        }
        const lanes elevation = (1.0f / 3) * (load(cell) + load(cell - 1) + load(cell - grid.stride[1]));
        const lanes most = max_discharge_squared(greater(1.0f + elevation, SHALLOWEST), parameters);
        const lanes squares = next[0] * next[0] + next[1] * next[1];
        const int_lanes is_inside = in_row(grid, span), is_fast = is_inside & (squares > most);
        lanes scale = sponge_factor(span, grid, parameters) * (1.0f - parameters.drag);
        if (any_lane(is_fast)) {
            scale *= is_fast ? root(most / squares) : 1.0f;
            count_limited(limited, is_fast, span, parameters);
        }
        UNROLLED_FOR (int k = 0; k < 2; k++)
            store(to + span.index + (SEA_DISCHARGE + k) * grid.plane,
                  is_inside & (open.at[k ? SOUTH : WEST] > 0.0f) ? within(scale * next[k], -9.0f, 9.0f) : middle[k]);
    }
}

/* The continuity equations: advances the elevation and each mode's head, and finds the head at the surface. */
__kernel void move_surface(__global float *sea, __global float *heads, __global const float *land, Grid grid,
                           SeaParameters parameters, SeaModes modes, __global int *limited)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        __global float *own = heads + span.index;
        const int_lanes is_wet = in_row(grid, span) & (load(land + span.index) == 0.0f);
        const lanes divergence = divergence_of(sea + span.index, grid), left = sponge_factor(span, grid, parameters);
        const lanes unclamped = is_wet ? left * (load(sea + span.index) - divergence) : 0.0f;
        const lanes elevation = limit_elevation(unclamped, parameters);
        const int_lanes is_limited =
            (elevation != unclamped) | (compression_of(elevation, parameters) > MAX_COMPRESSION);
        if (any_lane(is_limited)) count_limited(limited, is_limited, span, parameters);
        lanes weighted_heads = 0.0f;
        UNROLLED_FOR (int n = 0; n < MAX_SEA_MODES; n++) {
            if (n >= modes.count) continue;
            const lanes change =
                load(own + rate_plane(grid, n)) - SOUND_SPEED_SQUARED / parameters.gravity * divergence;
            const lanes head =
                is_wet ? within(left * (load(own + head_plane(grid, n)) + change), -MAX_HEAD, MAX_HEAD) : 0.0f;
            store(own + head_plane(grid, n), head);
            weighted_heads += modes.weights[n] * head;
        }
        store(sea + span.index, elevation);
        store(own, surface_head(elevation, weighted_heads, modes, parameters));
    }
}

/* One iteration toward the heads that balance a given elevation: each mode's wave equation, critically damped. The
 * planes of V stand in as a second copy of the heads, which is read if `is_odd`, and else is written. */
__kernel void settle_heads(__global float *heads, __global const float *sea, __global const float *land, Grid grid,
                           SeaParameters parameters, SeaModes modes, int is_odd)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        __global float *own = heads + span.index;
        const Openings open = openings_of(land + span.index, grid);
        const int_lanes is_wet = in_row(grid, span) & (open.at[CENTRE] > 0.0f);
        lanes weighted_heads = 0.0f;
        UNROLLED_FOR (int n = 0; n < MAX_SEA_MODES; n++) {
            if (n >= modes.count) continue;
            __global float *from = own + head_plane(grid, n) + is_odd * grid.plane;
            __global float *to = own + rate_plane(grid, n) - is_odd * grid.plane;
            const lanes force =
                derivatives_of(from, grid, open).laplacian + modes.stiffness[n] * (load(own) - load(from));
            const lanes damping = root((lanes)(SOUND_SPEED_SQUARED * modes.stiffness[n]));
            const lanes head =
                (2.0f * load(from) - (1.0f - damping) * load(to) + SOUND_SPEED_SQUARED * force) / (1.0f + damping);
            store(to, is_wet ? head : 0.0f);
            weighted_heads += modes.weights[n] * head;
        }
        const lanes elevation = limit_elevation(load(sea + span.index), parameters);
        store(own, is_wet ? surface_head(elevation, weighted_heads, modes, parameters) : 0.0f);
    }
}

__kernel void clear_rates(__global float *heads, Grid grid, int count)
{
    FOR_EACH_SPAN (x, grid.cells[0])
        for (int n = 0; n < count; n++) store(heads + own_span(grid, x).index + rate_plane(grid, n), 0.0f);
}

/* Advances the potential of the shear: by how much the velocity at the surface exceeds its mean over the depth. It
 * obeys Bernoulli's equation ∂φ/∂t = -g h (s - P), and loses the fraction `leak` in a step, since nothing else would
 * undo its errors. The fit raises a short wave's s over its elevation by 1 / (1 - β Σ w), which is undone here. */
__kernel void track_shear(__global float *potential, __global const float *heads, Grid grid, SeaParameters parameters,
                          SeaModes modes, float leak)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        __global const float *own = heads + span.index;
        lanes excess = modes.total_weight * load(own);
        UNROLLED_FOR (int n = 0; n < MAX_SEA_MODES; n++)
            if (n < modes.count) excess -= modes.weights[n] * load(own + head_plane(grid, n));
        excess *= 1.0f - compression_of(0.0f, parameters) * modes.total_weight;
        store(potential + span.index, (1.0f - leak) * load(potential + span.index) - parameters.gravity * excess);
    }
}
