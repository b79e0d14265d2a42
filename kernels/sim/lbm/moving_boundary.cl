/* Moving boundaries: moves one obstacle between the two passes of a step (Thürey 2007, 5.3).
 *
 * The obstacle's cells are solid and hold its velocity, so bounce-back (see bounce_back.cl) adds the mass 6 w e·u_w
 * along each link: it pushes mass into the liquid ahead and draws it from behind. The cells that the obstacle covers
 * and uncovers make up for that only on average. The difference goes into the obstacle's mass balance, which is
 * returned gradually to the wet cells beside it, so that the total mass is conserved. See also mass_balance.cl. */
#include "kernels/core/scene/shape.cl"
#include "kernels/sim/lbm/fixed_sum.cl"
#include "kernels/sim/lbm/prefetch.cl"
#include "kernels/sim/lbm/refill.cl"
#include "kernels/sim/lbm/seepage.cl"
#include "kernels/sim/lbm/walls.cl"

#define BODY_MARGIN 0.2f  /* cells past a body's surface that stay solid; a thinner gap would close before it filled */
#define MOST_REFUND 0.02f /* for one cell in one step */
#define NEAR_WALL 2.5f    /* cells */

/* Moves mass between the cells and the obstacle's mass balance. Liquid cells have had `pushed_in` from bounce-back;
 * interface cells get it here, since the mass exchange leaves solids out. Both get the refund. A liquid cell in a
 * gap under a body is set to `gap`, a δρ above 0, instead. `fill` is 0 in cells that do not touch the obstacle. */
INLINE void balance_mass(BoundarySums *sums, TileContext context, Floats own, TileLayout layout,
                         MovingBoundary boundary, lanes state, lanes fill, lanes pushed_in, lanes gap)
{
    const lanes pending = load(PLANE(own, PLANE_PENDING));
    const int_lanes is_liquid = (fill > 0.0f) & is_kind(pending, CELL_LIQUID),
                    is_interface = (fill > 0.0f) & is_kind(pending, CELL_INTERFACE);
    const lanes delta_rho = delta_rho_of(PLANE(own, layout.moments));
    const lanes target = gap > 0.0f ? gap : delta_rho + boundary.refund;
    const lanes to_liquid =
        is_liquid ? within(target, -boundary.most_delta_rho, boundary.most_delta_rho) - delta_rho : 0.0f;
    count_clamps(context, is_liquid & (magnitude(target) > boundary.most_delta_rho));
    const lanes to_surface = is_interface ? fill * (pushed_in + boundary.refund) : 0.0f;
    store(PLANE(own, layout.moments), load(PLANE(own, layout.moments)) + to_liquid * (1.0f / 36));
    store(PLANE(own, PLANE_MASS), load(PLANE(own, PLANE_MASS)) + to_surface);
    sums->at[SUM_MASS_BALANCE] -= to_liquid + to_surface + (is_kind(state, CELL_LIQUID) ? pushed_in : 0.0f);
    sums->at[SUM_WET_CELLS] += fill;
}

INLINE void make_wall(Floats moments, Point velocity, int_lanes mask)
{
    UNROLLED_FOR (int k = 0; k < MOMENTS; k++) {
        const bool is_flow = k >= MOMENT_MOMENTUM && k < MOMENT_NORMAL;
        const lanes value = is_flow ? velocity.at[is_flow ? k - MOMENT_MOMENTUM : 0] * (1.0f / 12) : (lanes)0.0f;
        store(PLANE(moments, k), mask ? value : load(PLANE(moments, k)));
    }
}

/* Handles the cells that the obstacle has left. They may still lie in another obstacle, or beyond an open wall. */
INLINE void uncover_cells(BoundarySums *sums, const Neighbourhood *around, Floats own, TileLayout layout,
                          LbmDomain domain, __global const Shape *shapes, Point centre, Point velocity, lanes seepage,
                          WallCells walls, int_lanes is_left)
{
    const Nearest nearest = nearest_shape_within(shapes, domain.obstacle_count, centre, domain.cell_size);
    const int_lanes stays = is_left & (nearest.distance <= TOUCHING * domain.cell_size);
    const int_lanes is_freed = is_left & (nearest.distance > TOUCHING * domain.cell_size) & (walls.is_outflow == 0.0f);
    const Point rest = {{(lanes)0.0f}};
    if (any_lane(stays)) make_wall(PLANE(own, layout.moments), rest, stays);
    lanes mass;
    const lanes freed = refill_cells(around, own, layout, domain_gravity(domain), velocity, seepage, is_freed, &mass);
    store(PLANE(own, PLANE_MASS), load(PLANE(own, PLANE_MASS)) + mass);
    sums->at[SUM_MASS_BALANCE] -= mass;
    store(PLANE(own, PLANE_PENDING), stays      ? state_of(nearest.slip, CELL_SOLID)
                                     : is_freed ? freed
                                     : is_left  ? state_of(0.0f, GAS_DRAINS)
                                                : load(PLANE(own, PLANE_PENDING)));
}

/* Mends the cells just uncovered by an obstacle that has trapped liquid. Gas cannot reach them, so suction would fill
 * them with liquid that is not there: those under tension become gas. Those in a new gap get some liquid, through
 * which the rest of what was covered can return. */
INLINE void release_trapped(BoundarySums *sums, TileContext context, const Neighbourhood *around, Floats own,
                            TileLayout layout, MovingBoundary boundary, int_lanes is_left, int stamp)
{
    int_lanes beside = 0;
    UNROLLED_FOR (int side = 0; side < 2 * DIMENSIONS; side++)
        beside |= flag_bit(plane_toward(around, PLANE_STATE, side));
    const lanes pending = load(PLANE(own, PLANE_PENDING)), mass = load(PLANE(own, PLANE_MASS));
    const int_lanes parts = is_left & has_flag(pending, CELL_WET) & ((int_lanes)boundary.cavitates != 0) &
                            (delta_rho_of(PLANE(own, layout.moments)) < -0.5f * boundary.most_delta_rho);
    const int_lanes seeds = is_left & (flags_of(pending) == CELL_GAS) & ((beside & ~BESIDE_SOLID) == 0) &
                            ((lanes)boundary.seed_fill > 0.0f);
    const lanes added = parts ? -mass : seeds ? (lanes)boundary.seed_fill : (lanes)0.0f;
    sums->at[SUM_MASS_BALANCE] -= added;
    store(PLANE(own, PLANE_MASS), mass + added);
    store(PLANE(own, PLANE_PENDING), parts   ? state_of(0.0f, CELL_INTERFACE | CONVERT_EMPTY)
                                     : seeds ? state_of(boundary.seed_fill, CELL_INTERFACE)
                                             : pending);
    if (any_lane(parts)) stamp_header(context, HEADER_CONVERTING, stamp);
}

/* Makes cells solid, with the wall's velocity. Their mass goes into the mass balance. */
INLINE void cover_cells(BoundarySums *sums, Floats own, TileLayout layout, MovingBoundary boundary, Point velocity,
                        int_lanes is_inside)
{
    const lanes pending = load(PLANE(own, PLANE_PENDING)), mass = load(PLANE(own, PLANE_MASS));
    const lanes held = mass + (is_kind(pending, CELL_LIQUID) ? 1.0f + delta_rho_of(PLANE(own, layout.moments)) : 0.0f);
    sums->at[SUM_MASS_BALANCE] += is_inside ? held : 0.0f;
    store(PLANE(own, PLANE_MASS), is_inside ? 0.0f : mass);
    store(PLANE(own, PLANE_PENDING), is_inside ? state_of(boundary.shape.slip, CELL_SOLID) : pending);
    make_wall(PLANE(own, layout.moments), velocity, is_inside);
}

/* The full update of a span: exchanges mass and momentum, and then covers and uncovers cells. */
INLINE void move_span(BoundarySums *sums, TileContext context, int cell, TileLayout layout, LbmDomain domain,
                      __global const Shape *shapes, MovingBoundary boundary, int stamp)
{
    const Floats own = own_floats(context, cell);
    const Span span = world_span(context, cell);
    const float size = domain.cell_size;
    const Point centre = place_of(span, -1, (Triple){{size, size, size}});
    const lanes distance = stored_distance(shapes, boundary.shape, centre, NEAR_WALL * size) / size;
    const lanes state = load(PLANE(own, PLANE_STATE)), pending = load(PLANE(own, PLANE_PENDING));
    int_lanes was_own = is_marked(pending, boundary);
    if (boundary.claims_cells) was_own |= is_any_mark(pending) ? (int_lanes)0 : is_kind(pending, CELL_SOLID);
    /* In checkpoints up to version 3, an obstacle with slip has the mark of one without. */
    was_own |= as_int_lanes(pending) == (as_int(MOVING_BOUNDARY_MARK(boundary.number)) | CELL_SOLID);
    const int_lanes may_touch = has_flag(state, CELL_WET) & (has_flag(state, WET_BY_SOLID) | (distance < 2.0f));
    const int_lanes is_deep_inside = is_marked(pending, boundary) & (distance < -NEAR_WALL);
    if (!any_lane(may_touch | was_own | (distance < NEAR_WALL))) return;
    if (!boundary.measures_force && !any_lane(is_deep_inside ? (int_lanes)0 : (int_lanes)-1)) return;

    Point velocity = shape_velocity(shapes, boundary.shape, centre), arm = from_centre(boundary.shape, centre);
    const lanes speed = boundary.inverse_speed_unit * root(squared_length(velocity));
    const lanes unit = boundary.inverse_speed_unit * lesser(MAX_LATTICE_SPEED / greater(speed, 1e-9f), 1.0f);
    FOR_EACH_AXIS (axis) {
        velocity.at[axis] *= unit;
        arm.at[axis] *= 1.0f / size;
    }
    const Neighbourhood around = look_around(context, cell);
    const Point gravity = domain_gravity(domain);
    if (any_lane(may_touch)) {
        BoundaryLinks links = sum_links(&around, layout.next_moments, boundary, boundary.measures_force);
        lanes gap = 0.0f;
        if (boundary.measures_force) {
            gap = is_in_gap(&around, boundary, domain) ? gap_delta_rho(boundary, gravity, arm) : 0.0f;
            damp_alternation(own, layout, links.touches & has_flag(state, CELL_WET));
            links.touches_other &= gap == 0.0f;
            add_momentum_exchange(sums, &links, boundary, gravity, state, delta_rho_of(PLANE(own, layout.next_moments)),
                                  distance, velocity, arm);
        }
        balance_mass(sums, context, own, layout, boundary, state, links.touches ? fill_of(state) : 0.0f,
                     links.pushed_in, gap);
    }
    if (boundary.measures_force)
        add_seepage(sums, &around, boundary, gravity, is_marked(state, boundary), distance, arm);

    const WallCells walls = wall_cells_of(domain, span, false);
    was_own &= walls.solid == 0.0f;
    const int_lanes is_open = (flags_of(pending) & CELL_KIND) != CELL_SOLID;
    const float kept = boundary.measures_force && !boundary.claims_cells ? BODY_MARGIN : TOUCHING;
    const int_lanes is_inside = ((distance <= TOUCHING) & is_open) | ((distance <= kept) & was_own);
    const int_lanes is_left = (distance > kept) & was_own;
    if (any_lane(is_inside)) cover_cells(sums, own, layout, boundary, velocity, is_inside);
    if (any_lane(is_left))
        uncover_cells(sums, &around, own, layout, domain, shapes, centre, velocity,
                      seepage_beside_solids(&around, boundary, gravity, arm), walls, is_left);
    if ((boundary.cavitates || boundary.seed_fill > 0.0f) && any_lane(is_left))
        release_trapped(sums, context, &around, own, layout, boundary, is_left, stamp);

    /* This flag makes the conversion pass revisit liquid that may have a new solid neighbour. */
    const lanes next = load(PLANE(own, PLANE_PENDING));
    const int_lanes wakes = ((flags_of(next) & (CELL_KIND | WET_BY_SOLID)) == CELL_LIQUID) & (distance < 2.0f);
    store(PLANE(own, PLANE_PENDING), wakes ? as_lanes(as_int_lanes(next) | LIQUID_HAS_EXCESS) : next);
}

/* Prefetches all that balance_mass reads, so that it arrives while the links are summed. */
INLINE void prefetch_for_balance(Floats own, TileLayout layout)
{
    prefetch_planes(own, PLANE_PENDING, 1);
    prefetch_planes(own, PLANE_MASS, 1);
    prefetch_planes(own, layout.moments + MOMENT_BASE, 1);
    prefetch_planes(own, layout.moments + MOMENT_NORMAL, DIMENSIONS);
}

/* The cheap update of a span, between two full ones: the solid cells stay as they are, and only mass is balanced. */
INLINE void balance_span(BoundarySums *sums, TileContext context, int cell, TileLayout layout, MovingBoundary boundary)
{
    const Floats own = own_floats(context, cell);
    const lanes state = load(PLANE(own, PLANE_STATE));
    const int_lanes is_own = is_marked(state, boundary), is_wet = has_flag(state, CELL_WET);
    /* The streaming pass copies solids into the next copy of the moments only in spans that have wet cells. */
    if (boundary.steps_since_update == 1 && any_lane(is_own) && !any_lane(is_wet))
        UNROLLED_FOR (int k = 0; k < MOMENTS; k++)
            store(PLANE(own, layout.moments + k),
                  is_own ? load(PLANE(own, layout.next_moments + k)) : load(PLANE(own, layout.moments + k)));
    const int_lanes by_solid = is_wet & has_flag(state, WET_BY_SOLID);
    if (!any_lane(by_solid)) return;
    prefetch_for_balance(own, layout);
    Neighbourhood around = look_around(context, cell);
#if LANES > 1
    /* The tiles on either side along x are seldom needed and are not in the cache, so avoid reading them. */
    const bool needs_before = any_lane(by_solid & (LANE_NUMBERS == 0));
    const bool needs_after = any_lane(by_solid & around.is_last);
    UNROLLED_FOR (int k = 0; k < 9; k++) {
        RowView *row = &around.rows[k / 3][k % 3];
        row->before = needs_before ? row->before : row->span;
        row->after = needs_after ? row->after : row->span;
    }
#endif
    const BoundaryLinks links = sum_links(&around, layout.next_moments, boundary, false);
    const int_lanes touches = links.touches & by_solid;
    if (any_lane(touches))
        balance_mass(sums, context, own, layout, boundary, state, touches ? fill_of(state) : 0.0f,
                     touches ? links.pushed_in : 0.0f, 0.0f);
}

INLINE bool overlaps(MovingBoundary boundary, int axis, int first, int count)
{
    return first < boundary.high[axis] && first + count > boundary.low[axis];
}

INLINE void take_floating(MovingBoundary *boundary, __global const Shape *shape,
                          __global const FloatingBoundary *floating)
{
    boundary->shape = *shape;
    UNROLLED_FOR (int axis = 0; axis < 3; axis++) {
        boundary->low[axis] = floating->low[axis];
        boundary->high[axis] = floating->high[axis];
    }
    boundary->inverse_size = floating->inverse_size;
    boundary->rim_head = floating->rim_head;
    boundary->wet_cells = floating->wet_cells;
    /* A refund lags behind the motion that caused it, and so feeds any bobbing. So up to half a cell's depth over the
     * wet area, it is slow. */
    const float owed = boundary->refund * REFUND_STEPS, band = 0.5f * floating->wet_cells;
    const float small = LESSER_OF(GREATER_OF(owed, -band), band);
    boundary->refund = (owed - small) / REFUND_STEPS + small * floating->calm_rate;
}

__kernel void move_obstacle(TILE_PARAMETERS, LbmDomain domain, __global const Shape *shapes, MovingBoundary boundary,
                            __global const FloatingBoundary *floating, __global int *totals, int stamp)
{
    if (boundary.measures_force) take_floating(&boundary, shapes + boundary.number, floating + boundary.number);
    __global const int *corner = tiles[get_global_id(1)].corner;
    const bool is_near = overlaps(boundary, 0, corner[0], TILE_X) && overlaps(boundary, 1, corner[1], ROWS_Y) &&
                         overlaps(boundary, 2, corner[2], ROWS_Z);
    if (LANES > 1 && !is_near) return;
    OPEN_TILE(context);
    if (!is_near) return;
    const float refund = boundary.wet_cells > 0.0f ? boundary.refund / GREATER_OF(boundary.wet_cells, 1.0f) : 0.0f;
    boundary.refund = LESSER_OF(GREATER_OF(refund, -MOST_REFUND), MOST_REFUND);
    BoundarySums sums = {{(lanes)0.0f}};
    prefetch_rows(context, PLANE_STATE, boundary.steps_since_update ? 1 : PLANE_EXCESS);
    FOR_EACH_TILE_SPAN (cell) {
        const Span span = world_span(context, cell);
        if (!overlaps(boundary, 0, span.at[0], LANES) || !overlaps(boundary, 1, span.at[1], 1) ||
            !overlaps(boundary, 2, span.at[2], 1))
            continue;
        if (boundary.steps_since_update)
            balance_span(&sums, context, cell, layout, boundary);
        else
            move_span(&sums, context, cell, layout, domain, shapes, boundary, stamp);
    }
    if (get_local_id(0) == 0 && !boundary.steps_since_update) header_of(context, SELF)[HEADER_ACTIVE] = stamp;
    UNROLLED_FOR (int k = 0; k < BOUNDARY_SUMS; k++)
        add_to_fixed_sum(totals + 2 * (boundary.number * BOUNDARY_SUMS + k), sums.at[k]);
}
