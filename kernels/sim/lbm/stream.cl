/* The first pass of a step: stream, collide, and let surface cells gain or lose mass and wish to fill or to empty. */
#include "kernels/sim/lbm/links.cl"
#include "kernels/sim/lbm/prefetch.cl"

#define HYSTERESIS 1e-3f
#define MOST_ABSORBED 0.01f /* of the mass that waits in a liquid cell, what joins its density in a step */

INLINE Arrivals rest_arrives(const Around *around, int moments)
{
    const Step here = {{0, 0, 0}};
    return first_arrival(population(around, moments, here, here));
}

INLINE void stream_in_bulk(const Around *around, Floats own, Layout layout, Physics physics)
{
    Arrivals arrivals = rest_arrives(around, layout.moments);
    FOR_EACH_LINK (direction, DIRECTIONS / 2) {
        const Step e = step_of(direction);
        add_pair(&arrivals, e, population(around, layout.moments, e, reversed(e)),
                 population(around, layout.moments, reversed(e), e));
    }
    const Moments moments = moments_of(collide(arrivals, physics, 1.0f));
    UNROLLED_FOR (int k = 0; k < MOMENTS; k++) store(PLANE(own, layout.next_moments + k), moments.at[k]);
}

/* The cell's mass with what its neighbours passed on, less what it passed on itself. */
INLINE lanes take_shares(const Around *around, Floats own, lanes state, Physics physics)
{
    lanes mass = load(PLANE(own, PLANE_SHARE)) != 0.0f ? 0.0f : load(PLANE(own, PLANE_MASS));
    const int_lanes is_steady = (flags_of(state) & (CELL_KIND | SURFACE_STEADY)) == (CELL_SURFACE | SURFACE_STEADY);
    if (any_lane(is_steady)) {
        /* A cell with a steady neighbour drops nothing, so all of these are meant for it. */
        lanes shares = -0.0f;
        FOR_EACH_LINK (direction, DIRECTIONS) shares += plane_at(around, PLANE_SHARE, step_of(direction));
        mass += is_steady ? shares : 0.0f;
    }
    if (physics.down_before < 0) return mass;
    const lanes above = plane_toward(around, PLANE_STATE, physics.down_before ^ 1);
    /* The solids that pad a tile at a periodic wall lie beside cells that drop elsewhere. */
    const int_lanes drops =
        ((flags_of(above) & (CELL_KIND | GAS_DROPS)) == GAS_DROPS) & ((flags_of(state) & CELL_KIND) != CELL_SOLID);
    return mass + (drops ? plane_toward(around, PLANE_SHARE, physics.down_before ^ 1) : 0.0f);
}

INLINE float gravity_strength(Physics physics)
{
    float strongest = 0.0f;
    FOR_EACH_AXIS (axis) strongest = GREATER_OF(strongest, GREATER_OF(physics.gravity[axis], -physics.gravity[axis]));
    return strongest;
}

/* A surface cell has the inertia of a full one. Where it rests on something it must weigh only its fill, or waves under
 * a cell high would freeze; in free fall it must weigh in full, or it would hold a drop back. */
INLINE lanes weight_of_surface(const Around *around, int moments, Physics physics, const Exchange *exchange)
{
    if (physics.down < 0) return 1.0f;
    lanes trace = -0.0f;
    FOR_EACH_AXIS (axis) trace += plane_toward(around, moments + MOMENT_NORMAL + axis, physics.down);
    const lanes pressure =
        36.0f * plane_toward(around, moments, physics.down) + 12.0f * trace - exchange->gas_compression;
    const lanes below = plane_toward(around, PLANE_STATE, physics.down);
    const lanes support = has_flag(below, CELL_WET) ? unit_range(pressure * (1.0f / gravity_strength(physics)) - 0.4f)
                          : is_kind(below, CELL_SOLID) ? (lanes)1.0f
                                                       : (lanes)0.0f;
    return 1.0f - support * (1.0f - 2.0f * exchange->half_fill);
}

INLINE int_lanes wish_of(const Around *around, lanes state, lanes fill, const Exchange *exchange, Physics physics)
{
    const int_lanes is_closed_in = (exchange->beside & (BESIDE_GAS | BESIDE_OPEN_SURFACE)) == 0;
    const int_lanes is_full =
        (fill > 1.0f + HYSTERESIS) | (((exchange->beside & BESIDE_GAS) == 0) & (fill > 0.9f)) | is_closed_in;
    const int_lanes may_fill = (exchange->beside & (BESIDE_DRAIN | BESIDE_MISSING)) == 0;

    /* Mass moves only between wet cells, so a lone cell with none ahead of it would hang in the air. */
    const int_lanes is_lone =
        (flags_of(state) & (CELL_KIND | SURFACE_LONE | SURFACE_BURIED)) == (CELL_SURFACE | SURFACE_LONE);
    int_lanes is_empty = fill < -HYSTERESIS;
    if (any_lane(is_lone)) {
        const lanes speed_squared = squared_length(exchange->velocity);
        const lanes moving = wet_ahead(around, exchange->velocity) + 20.0f * greater(exchange->gained, 0.0f);
        const int_lanes is_stuck =
            (speed_squared > 2.0f * gravity_strength(physics) + 1e-6f) & (moving * moving < 0.25f * speed_squared);
        is_empty |= is_lone & ((fill < 0.05f) | is_stuck);
    }
    const int_lanes filling = (exchange->beside & BESIDE_GAS) != 0 ? (int_lanes)WISH_FILL : (int_lanes)WISH_SETTLE;
    return is_full & may_fill ? filling : is_empty ? (int_lanes)WISH_EMPTY : (int_lanes)0;
}

/* Gives the cells' wishes. */
INLINE lanes stream_at_edges(Place position, const Around *around, Floats own, lanes state, bool has_surface,
                             bool has_slip, Layout layout, Physics physics)
{
    const int_lanes is_surface = is_kind(state, CELL_SURFACE), is_liquid = is_kind(state, CELL_LIQUID);
    Exchange exchange = {0.5f * state, rank_of(state)};
    if (has_surface) {
        exchange.velocity = velocity_of(PLANE(own, layout.moments));
        exchange.gas_compression = layout.tension ? load(PLANE(own, layout.tension)) : 0.0f;
        exchange.gas_rest = exchange.gas_compression - 1.5f * squared_length(exchange.velocity);
    }
    Arrivals arrivals = rest_arrives(around, layout.moments);
    FOR_EACH_LINK (direction, DIRECTIONS / 2) {
        const Step e = step_of(direction);
        const lanes forth = arrive(around, layout.moments, e, has_surface, has_slip, &exchange);
        add_pair(&arrivals, e, forth, arrive(around, layout.moments, reversed(e), has_surface, has_slip, &exchange));
    }

    lanes mass = 0.0f, weight = 1.0f;
    if (has_surface) {
        mass = take_shares(around, own, state, physics);
        const lanes absorbed = is_liquid ? within(mass, -MOST_ABSORBED, MOST_ABSORBED) : 0.0f;
        arrivals.mass += absorbed;
        mass += (is_surface ? exchange.gained : 0.0f) - absorbed;
        weight = is_surface ? weight_of_surface(around, layout.moments, physics, &exchange) : 1.0f;
    }
    const Moments moments = moments_of(collide(arrivals, physics, weight));
    UNROLLED_FOR (int k = 0; k < MOMENTS; k++)
        store(PLANE(own, layout.next_moments + k),
              is_surface | is_liquid ? moments.at[k] : load(PLANE(own, layout.moments + k)));
    if (!has_surface) return state;

    const lanes density = greater(1.0f + arrivals.mass, 0.25f);
    const int_lanes drains = is_surface & ((exchange.beside & BESIDE_DRAIN) != 0);
    if (any_lane(drains)) {
        const lanes lost =
            drains ? greater(state * drained_mass(around, layout.moments, &exchange), mass - density) : 0.0f;
        tally_mass(position, TALLY_LEFT, lost);
        mass -= lost;
    }
    store(PLANE(own, PLANE_MASS), mass);
    const lanes fill = mass / density;
    return is_surface ? state_of(fill, CELL_SURFACE | wish_of(around, state, fill, &exchange, physics)) : state;
}

INLINE int_lanes is_by_solid(lanes state)
{
    return (flags_of(state) & (CELL_WET | WET_BY_SOLID)) == (CELL_WET | WET_BY_SOLID);
}

__kernel void stream_and_collide(TILE_PARAMETERS, Physics physics)
{
    OPEN_TILE(position);
    lanes updates = 0.0f;
    int_lanes wishes = 0;
    bool is_busy = false;
    int work = 0;
    OPEN_AHEAD(position, ahead);
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(position, cell);
        const lanes state = load(PLANE(own, PLANE_STATE));
        const Around around = look_around(position, cell);
        lanes wish = state;
        fetch_for_streaming(&ahead, cell, layout);
        updates += has_flag(state, CELL_WET) ? (lanes)1.0f : (lanes)0.0f;
        if (!any_lane(flags_of(state) != CELL_LIQUID)) {
            stream_in_bulk(&around, own, layout, physics);
            work += 2;
        } else if (any_lane(has_flag(state, CELL_WET))) {
            const bool has_surface =
                any_lane(is_kind(state, CELL_SURFACE) | is_kind(state, CELL_GAS) | holds_mass(state));
            /* Three copies, so that the two common ones have no branch for each link. */
            if (physics.has_slip && any_lane(is_kind(state, CELL_SURFACE) | is_by_solid(state)))
                wish = stream_at_edges(position, &around, own, state, has_surface, true, layout, physics);
            else if (has_surface)
                wish = stream_at_edges(position, &around, own, state, true, false, layout, physics);
            else
                stream_at_edges(position, &around, own, state, false, false, layout, physics);
            wishes |= flags_of(wish);
            is_busy |= has_surface;
            work += has_surface ? 10 : 4;
        } else {
            const lanes above =
                physics.down_before < 0 ? 0.0f : plane_toward(&around, PLANE_STATE, physics.down_before ^ 1);
            if (any_lane(holds_mass(state) | ((flags_of(above) & (CELL_KIND | GAS_DROPS)) == GAS_DROPS))) {
                store(PLANE(own, PLANE_MASS), take_shares(&around, own, state, physics));
                is_busy = true;
            }
        }
        store(PLANE(own, PLANE_WISH), wish);
    }
    const int count = sum_of_lanes(updates);
    if (count) atomic_add(position.tally + TALLY_UPDATES, count);
    if (physics.counts_work && work) atomic_add(position.tally + TALLY_WORK, work * LANES);
    if (is_busy) stamp_header(position, HEADER_BUSY, physics.stamp);
    if (any_lane((wishes & (WISH_FILL | WISH_EMPTY)) != 0)) stamp_header(position, HEADER_WISHED, physics.stamp);
}
