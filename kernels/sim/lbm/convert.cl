/* Cell conversion, the second pass of a step (Körner et al. 2005; Thürey 2007, ch. 4). The first pass has set
 * conversion flags on the interface cells that filled or emptied. With m for a cell's entry in PLANE_MASS:
 *
 *     interface → liquid   the cell has filled              m ← m - ρ
 *     interface → gas      the cell has emptied             m stays
 *     gas → interface      a neighbour has filled           m stays; starts at equilibrium
 *     liquid → interface   a neighbour has emptied          m ← m + ρ
 *
 * The last two keep the interface layer closed, so that liquid never touches gas. Whatever m is left in a liquid or
 * gas cell is excess mass. It is handed to steady interface neighbours: see excess_mass.cl.
 *
 * Each cell decides from its neighbours' pending states alone, so the result does not depend on any order. In a
 * conflict between neighbours, the first of these wins:
 *
 *     a sink,   CONVERT_OVERFULL,   CONVERT_OVERDRAWN,   CONVERT_FILL,   CONVERT_EMPTY,   CONVERT_ENCLOSED.
 *
 * A cell that keeps losing goes on gaining or losing mass unseen, until it is overfull or overdrawn. Its neighbours
 * then wait for a step, since cells that converted in every step would never take its excess. */
#include "kernels/sim/lbm/excess_mass.cl"
#include "kernels/sim/lbm/hydrostatics.cl"
#include "kernels/sim/lbm/prefetch.cl"

#define PUDDLE_MASS 0.5f /* the excess mass that turns a gas cell on a solid into an interface cell */

enum { CONVERSIONS = CONVERT_FILL | CONVERT_EMPTY };

typedef struct {
    int_lanes flagged, beside; /* the OR of their pending states, and of their flag_bit */
    lanes steady;              /* how many are steady interface cells, which take excess mass */
} Neighbours;

INLINE Neighbours read_neighbours(const Neighbourhood *around)
{
    Neighbours sum = {(int_lanes)0, (int_lanes)0, (lanes)0.0f};
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const lanes pending = plane_at(around, PLANE_PENDING, lattice_vector(direction));
        sum.flagged |= as_int_lanes(pending);
        sum.beside |= flag_bit(pending);
        sum.steady += is_steady(pending) ? (lanes)1.0f : (lanes)0.0f;
    }
    return sum;
}

/* A cheap, conservative test: whether any cell round the span is flagged to fill or to empty. */
INLINE bool any_conversion_near(const Neighbourhood *around)
{
    int_lanes spans = 0;
    int ends = 0;
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const LatticeVector e = lattice_vector(direction);
        const RowView row = near_row(around, e.at[1], e.at[2]);
        spans |= as_int_lanes(load(PLANE(row.span, PLANE_PENDING)));
        if (e.at[0]) ends |= as_int(*PLANE(e.at[0] < 0 ? row.before : row.after, PLANE_PENDING));
    }
    return any_lane(((spans | ends) & CONVERSIONS) != 0);
}

/* Averages `count` planes over the neighbours that were wet before this pass; the others may be being written. */
INLINE void mean_of_wet(const Neighbourhood *around, int plane, int count, lanes *means)
{
    lanes wet = 1e-20f;
    UNROLLED_FOR (int k = 0; k < count; k++) means[k] = 0.0f;
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const int_lanes is_wet = has_flag(plane_at(around, PLANE_PENDING, lattice_vector(direction)), CELL_WET);
        if (LANES == 1 && !any_lane(is_wet)) continue;
        wet += is_wet ? (lanes)1.0f : (lanes)0.0f;
        UNROLLED_FOR (int k = 0; k < count; k++)
            means[k] += is_wet ? plane_at(around, plane + k, lattice_vector(direction)) : 0.0f;
    }
    UNROLLED_FOR (int k = 0; k < count; k++) means[k] /= wet;
}

INLINE lanes gas_delta_rho(Floats own, TileLayout layout, LbmParameters parameters)
{
    return parameters.has_air ? load(PLANE(own, layout.tension)) : (lanes)0.0f;
}

/* A new interface cell starts at equilibrium, with its wet neighbours' mean velocity and dye. It is empty, so if it
 * lies on something its centre is above the surface, and its pressure under the gas's: see hydrostatics.cl. In a
 * jet or a drop it lies on nothing. */
INLINE void initialise_interface(const Neighbourhood *around, Floats own, TileLayout layout, int_lanes is_new,
                                 lanes below, LbmParameters parameters)
{
    lanes means[3];
    mean_of_wet(around, layout.moments + MOMENT_MOMENTUM, DIMENSIONS, means);
    Point velocity;
    FOR_EACH_AXIS (axis) velocity.at[axis] = 12.0f * means[axis];
    lanes fall = 0.0f;
    FOR_EACH_AXIS (axis) fall += parameters.gravity[axis] * velocity.at[axis];
    const float pull = gravity_strength(parameters);
    const int_lanes is_free = is_kind(below, CELL_GAS) | (fall * fall > pull * pull * pull);
    const Moments moments =
        moments_of(at_equilibrium(gas_delta_rho(own, layout, parameters) -
                                      (is_free ? 0.0f : 1.5f * hydrostatic_head(gravity_of(parameters.gravity))),
                                  velocity));
    UNROLLED_FOR (int k = 0; k < MOMENTS; k++) store_where(PLANE(own, layout.moments + k), moments.at[k], is_new);
    if (!layout.colour) return;
    mean_of_wet(around, layout.colour, 3, means);
    UNROLLED_FOR (int k = 0; k < 3; k++) store_where(PLANE(own, layout.colour + k), means[k], is_new);
}

/* A surface within a cell of a ceiling or a wall has no gas cell beside it. To fill it like a buried bubble would make
 * volume without mass. Its gas is the rest of its own cell, so the cell is held at that gas's pressure. */
INLINE void vent_cells(Floats own, TileLayout layout, lanes fill, int_lanes vents, LbmParameters parameters)
{
    const Floats moments = PLANE(own, layout.moments);
    const lanes delta_rho = gas_delta_rho(own, layout, parameters) +
                            3.0f * hydrostatic_head(gravity_of(parameters.gravity)) * (fill - 0.5f);
    const Floats base = PLANE(moments, MOMENT_BASE);
    store_where(base, load(base) + (delta_rho - delta_rho_of(moments)) * (1.0f / 36), vents);
}

INLINE int_lanes does_fill(int_lanes flags, Neighbours near)
{
    const int_lanes yields = ((near.beside & BESIDE_OVERDRAWN) != 0) & ((flags & CONVERT_OVERFULL) == 0);
    return (((flags & CONVERT_FILL) != 0) & ((near.beside & BESIDE_OUTFLOW) == 0) & !yields) |
           ((flags == (CELL_INTERFACE | CONVERT_ENCLOSED)) & ((near.flagged & CONVERT_EMPTY) == 0));
}

INLINE int_lanes does_empty(int_lanes flags, Neighbours near)
{
    const int_lanes prevails = ((flags & CONVERT_OVERDRAWN) != 0) & ((near.beside & BESIDE_OVERFULL) == 0);
    return ((flags & CONVERT_EMPTY) != 0) & (((near.flagged & CONVERT_FILL) == 0) | prevails);
}

/* Of the interface cells in `isolated`, those that hang in the gas, or that lie on nothing solid and are faster than a
 * fall through most of a cell would make them. Without gravity, they need only move. */
INLINE int_lanes in_flight(Floats own, TileLayout layout, int_lanes isolated, lanes below, int_lanes by_solid,
                           LbmParameters parameters)
{
    if (!parameters.sheds_thin_water || !any_lane(isolated)) return 0;
    const int_lanes is_fast =
        squared_length(velocity_of(PLANE(own, layout.moments))) > 1.5f * gravity_strength(parameters) + 0.5e-6f;
    return isolated & (parameters.down < 0
                           ? is_fast & (by_solid == 0)
                           : (is_kind(below, CELL_GAS) & (by_solid == 0)) | (is_fast & !is_kind(below, CELL_SOLID)));
}

INLINE void convert_span(TileContext context, const Neighbourhood *around, Floats own, TileLayout layout,
                         LbmParameters parameters)
{
    const lanes pending = load(PLANE(own, PLANE_PENDING));
    const Neighbours near = read_neighbours(around);
    const int_lanes flags = flags_of(pending), kind = flags & CELL_KIND,
                    by_filling = (near.flagged & CONVERT_FILL) != 0;
    const lanes below =
        parameters.down < 0 ? state_of(0.0f, CELL_SOLID) : plane_toward(around, PLANE_PENDING, parameters.down);
    const int_lanes may_fall = (flags_of(below) & (CELL_KIND | GAS_MISSING)) == CELL_GAS;
    lanes mass = load(PLANE(own, PLANE_MASS));

    const int_lanes puddles = is_kind(below, CELL_SOLID) & (mass > PUDDLE_MASS) & (near.steady == 0.0f);
    const int_lanes gets_wet = ((flags & (CELL_KIND | GAS_DRAINS)) == CELL_GAS) & (by_filling | puddles);
    const int_lanes gets_exposed = (kind == CELL_LIQUID) & ((near.flagged & CONVERT_EMPTY) != 0);
    const int_lanes fills = does_fill(flags, near), empties = does_empty(flags, near);
    const int_lanes next_kind = gets_wet | gets_exposed ? (int_lanes)CELL_INTERFACE
                                : fills                 ? (int_lanes)CELL_LIQUID
                                : empties               ? (int_lanes)CELL_GAS
                                                        : kind;
    if (any_lane(fills | gets_exposed)) {
        const lanes density = 1.0f + delta_rho_of(PLANE(own, layout.moments));
        mass += gets_exposed ? density : fills ? -density : 0.0f;
    }
    if (any_lane(gets_wet)) initialise_interface(around, own, layout, gets_wet, below, parameters);

    /* Excess mass goes to steady interface neighbours. Without any, it waits in a liquid cell; in gas it falls a
     * cell in each step. */
    const int_lanes is_gas = next_kind == CELL_GAS, defers = defers_mass(pending);
    const int_lanes has_excess = (is_gas | ((next_kind == CELL_LIQUID) & !defers)) & (mass != 0.0f);
    const int_lanes falls = has_excess & is_gas & may_fall & (near.steady == 0.0f),
                    leaves = falls & has_flag(below, GAS_DRAINS);
    if (any_lane(leaves)) tally_mass(context, TALLY_LEFT, leaves ? mass : 0.0f);
    mass = leaves ? 0.0f : mass;
    store(PLANE(own, PLANE_MASS), mass);
    const int_lanes hands_on = has_excess & (near.steady > 0.0f);
    const lanes share =
        any_lane(hands_on) ? share_of_excess(around, mass, is_gas ? (lanes)0.0f : (lanes)1.0f, near.steady) : 0.0f;
    store(PLANE(own, PLANE_EXCESS), falls ? mass : hands_on ? share : 0.0f);

    const int_lanes none = 0, by_solid = (near.beside & BESIDE_SOLID) != 0 ? WET_BY_SOLID : none;
    const int_lanes lacks_gas = ((near.beside & BESIDE_GAS) | (near.flagged & CONVERT_EMPTY)) == 0;
    const int_lanes vents = (flags == CELL_INTERFACE) & lacks_gas & (by_solid != 0);
    if (any_lane(vents)) vent_cells(own, layout, pending, vents, parameters);
    const int_lanes lacks_liquid =
        ((near.beside & (BESIDE_LIQUID | BESIDE_ENCLOSED)) | (near.flagged & CONVERT_FILL)) == 0;
    const int_lanes flies =
        in_flight(own, layout, lacks_liquid & (next_kind == CELL_INTERFACE), below, by_solid, parameters);
    const int_lanes interface_flags =
        CELL_INTERFACE | by_solid | (flags == CELL_INTERFACE ? INTERFACE_STEADY : none) |
        (lacks_liquid ? INTERFACE_NO_LIQUID : none) | (flies ? INTERFACE_AIRBORNE : none) |
        (lacks_gas & (vents == 0) ? INTERFACE_NO_GAS : none) |
        ((near.beside & (BESIDE_OVERDRAWN | BESIDE_OVERFULL)) != 0 ? INTERFACE_WAITS : none);
    const int_lanes gas_flags = (kind == CELL_GAS ? flags & GAS_DRAINS : none) | (has_excess ? GAS_HAS_EXCESS : none) |
                                (falls ? GAS_FALLING : none);
    const lanes state = next_kind == CELL_INTERFACE ? state_of(gets_wet ? mass : pending, interface_flags)
                        : next_kind == CELL_LIQUID
                            ? state_of(1.0f, CELL_LIQUID | by_solid | (has_excess ? LIQUID_HAS_EXCESS : none) |
                                                 (defers ? LIQUID_DEFERS : none))
                            : state_of(0.0f, gas_flags);
    store(PLANE(own, PLANE_STATE), kind == CELL_SOLID ? pending : state);
}

__kernel ANY_GROUP void convert_cells(TILE_PARAMETERS, LbmParameters parameters)
{
    OPEN_TILE(context);
    /* A bit for each tile round this one that has conversion flags in this step. */
    int converting = 0;
    UNROLLED_FOR (int n = 0; n < 27; n++)
        converting |= (header_of(context, n)[HEADER_CONVERTING] == parameters.stamp) << n;
    const bool is_active = header_of(context, SELF)[HEADER_ACTIVE] == parameters.stamp;
    if (!converting && !is_active) return;
    if (is_active) prefetch_rows(context, PLANE_STATE, PLANE_MOMENTS);
    FOR_EACH_TILE_SPAN (cell) {
        const bool may_convert = converting & tiles_beside(context, cell);
        if (!may_convert && !is_active) continue;
        const Floats own = own_floats(context, cell);
        const Neighbourhood around = look_around(context, cell);
        const lanes pending = load(PLANE(own, PLANE_PENDING));
        /* The pending state also differs from the state where a moving boundary has changed the cell. */
        const bool needs_update =
            is_active &&
            any_lane(is_kind(pending, CELL_INTERFACE) |
                     (as_int_lanes(pending) != as_int_lanes(load(PLANE(own, PLANE_STATE)))) |
                     ((load(PLANE(own, PLANE_MASS)) != 0.0f) & !defers_mass(pending)) | has_excess_mass(pending));
        if (needs_update || (may_convert && any_conversion_near(&around)))
            convert_span(context, &around, own, layout, parameters);
    }
}
