/* The first pass of a step, for one span: streaming, boundary conditions and collision, fused into one gather.
 * Interface cells also exchange mass, and get a conversion flag if they have filled or emptied. */
#pragma once

#include "kernels/sim/lbm/bounce_back.cl"
#include "kernels/sim/lbm/excess_mass.cl"
#include "kernels/sim/lbm/hydrostatics.cl"

#define HYSTERESIS 1e-3f     /* how far the fill must pass 0 or 1, so that a cell does not convert back at once */
#define OVERSHOOT_LIMIT 0.5f /* how far past 0 or 1 a fill may lie before its cell is overdrawn or overfull */
#define MAX_ABSORBED 0.01f   /* the most excess mass that joins a liquid cell's density in one step */
#define ADHESION_CELLS 1.0f  /* the depth of water whose weight a wall holds before air gets in */

/* Completes `value` before any later load starts. AMD's compiler would otherwise start all of a bulk cell's 91 loads
 * at once, with a register for each. */
#if LANES == 1 && defined(__AMDGCN__)
#define COMPLETE(value) __asm__ volatile("" : "+v"(value) : : "memory")
#else
#define COMPLETE(value) ((void)0)
#endif

INLINE RawMoments stream_rest_population(const Neighbourhood *around, int moments)
{
    const LatticeVector here = {{0, 0, 0}};
    return raw_moments_start(population(around, moments, here, here));
}

/* The fast path, for a span of liquid cells with no solid beside them and no excess mass. */
INLINE void stream_in_bulk(TileContext context, const Neighbourhood *around, Floats own, TileLayout layout,
                           LbmParameters parameters)
{
    RawMoments raw = stream_rest_population(around, layout.moments);
    FOR_EACH_LINK (direction, DIRECTIONS / 2) {
        const LatticeVector e = lattice_vector(direction);
        add_pair(&raw, e, population(around, layout.moments, e, reversed(e)),
                 population(around, layout.moments, reversed(e), e));
        if (direction == 4 || direction == 9) COMPLETE(raw.mass); /* after every third pair in 3D */
    }
    int_lanes is_clamped;
    const Moments moments = moments_of(collide(raw, parameters, parameters.relaxation_time, &is_clamped));
    UNROLLED_FOR (int k = 0; k < MOMENTS; k++) store(PLANE(own, layout.next_moments + k), moments.at[k]);
    count_clamps(context, is_clamped);
}

/* Returns the cell's mass after the redistribution of excess mass that the last conversion pass began. */
INLINE lanes gather_excess_mass(const Neighbourhood *around, Floats own, lanes state, LbmParameters parameters)
{
    lanes mass = load(PLANE(own, PLANE_EXCESS)) != 0.0f ? 0.0f : load(PLANE(own, PLANE_MASS));
    const int_lanes takes = (flags_of(state) & (CELL_KIND | INTERFACE_STEADY)) == (CELL_INTERFACE | INTERFACE_STEADY);
    /* Excess mass never falls from a cell with a steady neighbour, so all of this is meant for such cells. */
    if (any_lane(takes)) mass += takes ? excess_from_neighbours(around) : 0.0f;
    if (parameters.down_before < 0) return mass;
    const lanes above = plane_toward(around, PLANE_STATE, parameters.down_before ^ 1);
    /* Solids take none: those that pad a short tile at a periodic wall lie below cells whose mass falls elsewhere. */
    const int_lanes falls =
        ((flags_of(above) & (CELL_KIND | GAS_FALLING)) == GAS_FALLING) & ((flags_of(state) & CELL_KIND) != CELL_SOLID);
    return mass + (falls ? plane_toward(around, PLANE_EXCESS, parameters.down_before ^ 1) : 0.0f);
}

/* Returns an interface cell's conversion flag, or 0. A cell fills at φ > 1 and empties at φ < 0. Leftover cells
 * convert sooner (Thürey 2007, ch. 4): those with no gas neighbour fill, and those with no liquid neighbour empty. */
INLINE int_lanes conversion_flag(const Neighbourhood *around, lanes state, lanes fill, const MassExchange *exchange,
                                 LbmParameters parameters)
{
    const int_lanes is_closed_in =
        ((exchange->beside & (BESIDE_GAS | BESIDE_OPEN_INTERFACE)) == 0) & has_flag(state, INTERFACE_NO_GAS);
    const int_lanes is_full =
        (fill > 1.0f + HYSTERESIS) | (((exchange->beside & BESIDE_GAS) == 0) & (fill > NEARLY_FULL)) | is_closed_in;
    const int_lanes may_fill = (exchange->beside & (BESIDE_OUTFLOW | BESIDE_MISSING)) == 0;

    /* Mass moves only between wet cells, so an isolated cell with none ahead of it would stay where it is. An airborne
     * one is left to become spray. */
    const int_lanes is_isolated = (flags_of(state) & (CELL_KIND | INTERFACE_NO_LIQUID | INTERFACE_NO_GAS)) ==
                                  (CELL_INTERFACE | INTERFACE_NO_LIQUID);
    int_lanes is_empty = fill < -HYSTERESIS;
    if (any_lane(is_isolated)) {
        const lanes speed_squared = squared_length(exchange->velocity);
        const lanes moving = wet_ahead(around, exchange->velocity) + 20.0f * greater(exchange->gained, 0.0f);
        const int_lanes is_stuck =
            (speed_squared > 2.0f * gravity_strength(parameters) + 1e-6f) & (moving * moving < 0.25f * speed_squared);
        is_empty |= is_isolated & ((fill < NEARLY_EMPTY) | (is_stuck & !has_flag(state, INTERFACE_AIRBORNE)));
    }
    const int_lanes filling =
        (exchange->beside & BESIDE_GAS) != 0 ? (int_lanes)CONVERT_FILL : (int_lanes)CONVERT_ENCLOSED;
    return is_full & may_fill ? filling : is_empty ? (int_lanes)CONVERT_EMPTY : (int_lanes)0;
}

/* Marks a conversion that is long overdue, and drops that of a cell which must wait: see convert.cl. */
INLINE int_lanes with_urgency(int_lanes flag, lanes state, lanes fill)
{
    /* Each mark's bit lies as far below that of its flag. */
    const int_lanes mark = (flag & (CONVERT_FILL | CONVERT_EMPTY)) / (CONVERT_FILL / CONVERT_OVERFULL);
    flag |= magnitude(fill - 0.5f) > 0.5f + OVERSHOOT_LIMIT ? mark : (int_lanes)0;
    return has_flag(state, INTERFACE_WAITS) ? (int_lanes)0 : flag;
}

/* The lattice conserves a momentum whose sign alternates from cell to cell and from step to step (Zanetti 1989). It
 * moves no liquid, but lingers along walls for minutes after a splash. So cells there give up a share of each step's
 * change in momentum, which to a smooth flow is only that much more inertia. */
INLINE void damp_staggered_momentum(RawMoments *raw, __global const float *moments, lanes state,
                                    LbmParameters parameters)
{
    const lanes share = has_flag(state, WET_BY_SOLID) ? (lanes)2e-4f : (lanes)0.0f;
    FOR_EACH_AXIS (axis)
        raw->momentum[axis] -= share * (raw->momentum[axis] + (1.0f + raw->mass) * parameters.gravity[axis] -
                                        12.0f * load(PLANE(moments, MOMENT_MOMENTUM + axis)));
}

/* The general path, for a span at the free surface or beside a solid. Returns the pending states. `again` is the
 * same neighbourhood, for the reads that follow the streaming: see stream_edges. */
INLINE lanes stream_at_boundaries(TileContext context, const Neighbourhood *around, const Neighbourhood *again,
                                  Floats own, lanes state, bool has_interface, bool has_slip, TileLayout layout,
                                  LbmParameters parameters)
{
    MassExchange exchange = {0.5f * state, priority_of(state)};
    if (has_interface) {
        exchange.velocity = velocity_of(PLANE(own, layout.moments));
        /* Unlike the state's fill, this goes on past 0 and 1, so the pressure restores the level there too. */
        const lanes level =
            within(load(PLANE(own, PLANE_MASS)) / greater(1.0f + delta_rho_of(PLANE(own, layout.moments)), MIN_DENSITY),
                   -HYSTERESIS, 1.0f + HYSTERESIS);
        const Point supported = supported_gravity(around, layout.moments, exchange.velocity, parameters);
        /* Halfway along a link the pressure has undone half a step of G. Without this, currents would grow. */
        FOR_EACH_AXIS (axis) exchange.velocity.at[axis] -= 0.5f * supported.at[axis];
        const lanes delta_rho = (layout.tension ? load(PLANE(own, layout.tension)) : 0.0f) +
                                hydrostatic_delta_rho(supported, level, exchange.velocity);
        FOR_EACH_AXIS (axis) exchange.half_gradient.at[axis] = 1.5f * (1.0f + delta_rho) * supported.at[axis];
        exchange.gas_rest = delta_rho - 1.5f * squared_length(exchange.velocity);
        exchange.meets_gas = is_kind(state, CELL_INTERFACE) & !has_flag(state, INTERFACE_NO_GAS);
        exchange.adhesion = 3.0f * ADHESION_CELLS * gravity_strength(parameters);
    }
    RawMoments raw = stream_rest_population(around, layout.moments);
    FOR_EACH_LINK (direction, DIRECTIONS / 2) {
        const LatticeVector e = lattice_vector(direction);
        const lanes forth = stream_link(around, layout.moments, e, has_interface, has_slip, &exchange);
        add_pair(&raw, e, forth, stream_link(around, layout.moments, reversed(e), has_interface, has_slip, &exchange));
        if (!has_interface) continue;
        FOR_EACH_AXIS (axis) raw.momentum[axis] += CELL_FLUX_SHARE * exchange.surplus * exchange.velocity.at[axis];
        exchange.surplus = 0.0f; /* spent at once, so that it holds no register */
    }

    /* Found again, so that a GPU need not hold them in registers through the streaming. */
    own = near_row(again, 0, 0).span;
    state = load(PLANE(own, PLANE_STATE));
    const int_lanes is_interface = is_kind(state, CELL_INTERFACE), is_liquid = is_kind(state, CELL_LIQUID);
    damp_staggered_momentum(&raw, PLANE(own, layout.moments), state, parameters);

    lanes mass = 0.0f, tau0 = parameters.relaxation_time;
    if (has_interface) {
        Point supported; /* near enough, and it spares a register */
        FOR_EACH_AXIS (axis) supported.at[axis] = exchange.half_gradient.at[axis] * (1.0f / 1.5f);
        tau0 = greater(tau0, surface_relaxation_time(supported, state, parameters));
        mass = gather_excess_mass(again, own, state, parameters);
        const lanes absorbed =
            is_liquid & !has_flag(state, LIQUID_DEFERS) ? within(mass, -MAX_ABSORBED, MAX_ABSORBED) : 0.0f;
        raw.mass += absorbed;
        mass += (is_interface ? exchange.gained : 0.0f) - absorbed;
    }
    int_lanes is_clamped;
    const Moments moments = moments_of(collide(raw, parameters, tau0, &is_clamped));
    UNROLLED_FOR (int k = 0; k < MOMENTS; k++)
        store(PLANE(own, layout.next_moments + k),
              is_interface | is_liquid ? moments.at[k] : load(PLANE(own, layout.moments + k)));
    count_clamps(context, is_clamped & (is_interface | is_liquid));
    if (!has_interface) return state;

    const lanes density = greater(1.0f + raw.mass, MIN_DENSITY);
    const int_lanes is_outflow = is_interface & ((exchange.beside & BESIDE_OUTFLOW) != 0);
    if (any_lane(is_outflow)) {
        const lanes lost =
            is_outflow ? greater(state * outflow_mass(again, layout.moments, &exchange), mass - density) : 0.0f;
        tally_mass(context, TALLY_LEFT, lost);
        mass -= lost;
    }
    store(PLANE(own, PLANE_MASS), mass);
    const lanes fill = mass / density;
    const int_lanes flag = with_urgency(conversion_flag(again, state, fill, &exchange, parameters), state, fill);
    return is_interface ? state_of(fill, CELL_INTERFACE | flag) : state;
}

/* A dry span has nothing to stream, but excess mass may be falling through it. Returns whether it is. */
INLINE bool stream_dry(const Neighbourhood *around, Floats own, lanes state, LbmParameters parameters)
{
    const lanes above =
        parameters.down_before < 0 ? 0.0f : plane_toward(around, PLANE_STATE, parameters.down_before ^ 1);
    if (!any_lane(has_excess_mass(state) | ((flags_of(above) & (CELL_KIND | GAS_FALLING)) == GAS_FALLING)))
        return false;
    store(PLANE(own, PLANE_MASS), gather_excess_mass(around, own, state, parameters));
    return true;
}

INLINE int_lanes is_bulk(lanes state)
{
    return (flags_of(state) & ~LIQUID_DEFERS) == CELL_LIQUID;
}

/* Whether a span that is partly wet needs the free surface's rules, and not only the walls'. */
INLINE bool meets_surface(lanes state)
{
    return any_lane(is_kind(state, CELL_INTERFACE) | is_kind(state, CELL_GAS) | has_excess_mass(state));
}

INLINE bool meets_slip(lanes state, LbmParameters parameters)
{
    const int_lanes is_by_solid = (flags_of(state) & (CELL_WET | WET_BY_SOLID)) == (CELL_WET | WET_BY_SOLID);
    return parameters.has_slip && any_lane(is_kind(state, CELL_INTERFACE) | is_by_solid);
}
