/* The second pass of a step: cells fill and empty, the surface closes round them, and spare mass is passed on. Each
 * cell decides from its neighbours' wishes alone, so no order matters. Filling goes before emptying, and emptying
 * before settling. */
#include "kernels/sim/lbm/prefetch.cl"
#include "kernels/sim/lbm/step.h"

#define PUDDLE 0.5f /* the waiting mass that makes a surface cell where it can fall no further */

enum { WISHES = WISH_FILL | WISH_EMPTY };

typedef struct {
    int_lanes wishes, beside; /* the flags, and the flag_bit, of all together */
    lanes steady;             /* how many take shares */
} Neighbours;

INLINE Neighbours ask_neighbours(const Around *around)
{
    Neighbours sum = {(int_lanes)0, (int_lanes)0, (lanes)0.0f};
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const lanes wish = plane_at(around, PLANE_WISH, step_of(direction));
        sum.wishes |= as_int_lanes(wish);
        sum.beside |= flag_bit(wish);
        sum.steady += flags_of(wish) == CELL_SURFACE ? (lanes)1.0f : (lanes)0.0f;
    }
    return sum;
}

INLINE bool any_wish_near(const Around *around)
{
    int_lanes spans = 0;
    int ends = 0;
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const Step e = step_of(direction);
        const RowView row = around->rows[e.at[2] + 1][e.at[1] + 1];
        spans |= as_int_lanes(load(PLANE(row.span, PLANE_WISH)));
        if (e.at[0]) ends |= as_int(*PLANE(e.at[0] < 0 ? row.before : row.after, PLANE_WISH));
    }
    return any_lane(((spans | ends) & WISHES) != 0);
}

/* Reads only cells that were wet before, since others are being written. */
INLINE void mean_of_wet(const Around *around, int plane, int count, lanes *means)
{
    lanes wet = 1e-20f;
    UNROLLED_FOR (int k = 0; k < count; k++) means[k] = 0.0f;
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const int_lanes is_wet = has_flag(plane_at(around, PLANE_WISH, step_of(direction)), CELL_WET);
        if (LANES == 1 && !any_lane(is_wet)) continue;
        wet += is_wet ? (lanes)1.0f : (lanes)0.0f;
        UNROLLED_FOR (int k = 0; k < count; k++)
            means[k] += is_wet ? plane_at(around, plane + k, step_of(direction)) : 0.0f;
    }
    UNROLLED_FOR (int k = 0; k < count; k++) means[k] /= wet;
}

/* New surface cells start at the air's pressure, with their neighbours' velocity and colour. */
INLINE void start_surface(const Around *around, Floats own, Layout layout, int_lanes is_new)
{
    lanes means[3];
    mean_of_wet(around, layout.moments + MOMENT_FLOW, DIMENSIONS, means);
    Point velocity;
    FOR_EACH_AXIS (axis) velocity.at[axis] = 12.0f * means[axis];
    const Moments moments = moments_of(unstressed(0.0f, velocity));
    UNROLLED_FOR (int k = 0; k < MOMENTS; k++) store_where(PLANE(own, layout.moments + k), moments.at[k], is_new);
    if (!layout.colour) return;
    mean_of_wet(around, layout.colour, 3, means);
    UNROLLED_FOR (int k = 0; k < 3; k++) store_where(PLANE(own, layout.colour + k), means[k], is_new);
}

INLINE void convert_span(Place position, const Around *around, Floats own, Layout layout, Physics physics)
{
    const lanes wish = load(PLANE(own, PLANE_WISH));
    const Neighbours near = ask_neighbours(around);
    const int_lanes flags = flags_of(wish), kind = flags & CELL_KIND, by_filling = (near.wishes & WISH_FILL) != 0;
    const lanes below = physics.down < 0 ? state_of(0.0f, CELL_SOLID) : plane_toward(around, PLANE_WISH, physics.down);
    const int_lanes may_drop = (flags_of(below) & (CELL_KIND | GAS_MISSING)) == CELL_GAS;
    lanes mass = load(PLANE(own, PLANE_MASS));

    const int_lanes puddles = is_kind(below, CELL_SOLID) & (mass > PUDDLE) & (near.steady == 0.0f);
    const int_lanes gets_wet = (kind == CELL_GAS) & (by_filling | puddles);
    const int_lanes gets_bare = (kind == CELL_LIQUID) & ((near.wishes & WISH_EMPTY) != 0);
    const int_lanes fills =
        ((flags & WISH_FILL) != 0) | ((flags == (CELL_SURFACE | WISH_SETTLE)) & ((near.wishes & WISH_EMPTY) == 0));
    const int_lanes empties = ((flags & WISH_EMPTY) != 0) & ((near.wishes & WISH_FILL) == 0);
    const int_lanes next_kind = gets_wet | gets_bare ? (int_lanes)CELL_SURFACE
                                : fills              ? (int_lanes)CELL_LIQUID
                                : empties            ? (int_lanes)CELL_GAS
                                                     : kind;
    if (any_lane(fills | gets_bare)) {
        const lanes density = 1.0f + compression_of(PLANE(own, layout.moments));
        mass += gets_bare ? density : fills ? -density : 0.0f;
    }
    if (any_lane(gets_wet)) start_surface(around, own, layout, gets_wet);

    /* Spare mass goes to steady surface cells. With none beside it, it waits in a liquid cell and falls in gas. */
    const int_lanes is_gas = next_kind == CELL_GAS, spares = (is_gas | (next_kind == CELL_LIQUID)) & (mass != 0.0f);
    const int_lanes drops = spares & is_gas & may_drop & (near.steady == 0.0f),
                    leaves = drops & has_flag(below, GAS_DRAINS);
    if (any_lane(leaves)) tally_mass(position, TALLY_LEFT, leaves ? mass : 0.0f);
    mass = leaves ? 0.0f : mass;
    store(PLANE(own, PLANE_MASS), mass);
    store(PLANE(own, PLANE_SHARE), drops ? mass : spares & (near.steady > 0.0f) ? mass / near.steady : 0.0f);

    const int_lanes none = 0, by_solid = (near.beside & BESIDE_SOLID) != 0 ? WET_BY_SOLID : none;
    const int_lanes surface_flags =
        CELL_SURFACE | by_solid | (flags == CELL_SURFACE ? SURFACE_STEADY : none) |
        (((near.beside & (BESIDE_LIQUID | BESIDE_SETTLING)) | (near.wishes & WISH_FILL)) == 0 ? SURFACE_LONE : none) |
        (((near.beside & BESIDE_GAS) | (near.wishes & WISH_EMPTY)) == 0 ? SURFACE_BURIED : none);
    const int_lanes gas_flags =
        (kind == CELL_GAS ? flags & GAS_DRAINS : none) | (spares ? GAS_HOLDS : none) | (drops ? GAS_DROPS : none);
    const lanes state = next_kind == CELL_SURFACE ? state_of(gets_wet ? mass : wish, surface_flags)
                        : next_kind == CELL_LIQUID
                            ? state_of(1.0f, CELL_LIQUID | by_solid | (spares ? WET_HOLDS : none))
                            : state_of(0.0f, gas_flags);
    store(PLANE(own, PLANE_STATE), kind == CELL_SOLID ? wish : state);
}

__kernel void convert_cells(TILE_PARAMETERS, Physics physics)
{
    OPEN_TILE(position);
    int wished = 0;
    UNROLLED_FOR (int n = 0; n < 27; n++) wished |= (header_of(position, n)[HEADER_WISHED] == physics.stamp) << n;
    const bool is_busy = header_of(position, SELF)[HEADER_BUSY] == physics.stamp;
    if (!wished && !is_busy) return;
    if (is_busy) fetch_rows(position, PLANE_STATE, PLANE_MOMENTS);
    FOR_EACH_TILE_SPAN (cell) {
        const bool may_be_wished = wished & tiles_beside(position, cell);
        if (!may_be_wished && !is_busy) continue;
        const Floats own = own_floats(position, cell);
        const Around around = look_around(position, cell);
        const lanes wish = load(PLANE(own, PLANE_WISH));
        /* A wish differs from the state where a solid has moved. */
        const bool is_stirred =
            is_busy &&
            any_lane(is_kind(wish, CELL_SURFACE) | (as_int_lanes(wish) != as_int_lanes(load(PLANE(own, PLANE_STATE)))) |
                     (load(PLANE(own, PLANE_MASS)) != 0.0f) | holds_mass(wish));
        if (is_stirred || (may_be_wished && any_wish_near(&around)))
            convert_span(position, &around, own, layout, physics);
    }
}
