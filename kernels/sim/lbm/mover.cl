/* Moves one obstacle, between the two passes of a step (Thürey 2007, 5.3).
 *
 * Its walls push mass into the water ahead and draw it from behind, and the cells that it covers and frees make up for
 * that on the whole. What is left over is on the obstacle's account, and goes back to the water beside it. */
#include "kernels/core/scene/shape.cl"
#include "kernels/sim/lbm/border.cl"
#include "kernels/sim/lbm/mover.h"
#include "kernels/sim/lbm/prefetch.cl"

#define MOST_SQUEEZE 0.12f /* δρ, either way, past which trapped water goes onto the account */
#define BODY_KEEPS 0.2f    /* cells past its surface; else a gap that opens under it would shut before water got in */
#define NEAR_WALL 2.5f     /* cells */

typedef struct {
    lanes at[MOVER_SUMS];
} Sums;

INLINE int_lanes is_marked(lanes state, Mover mover)
{
    return as_int_lanes(state) == (as_int(mover.shape.slip) | CELL_SOLID);
}

INLINE void add_with_moment(Sums *sums, int first, Point force, Point arm)
{
    FOR_EACH_AXIS (axis) {
        sums->at[first + axis] += force.at[axis];
        const int next = (axis + 1) % DIMENSIONS;
        if (axis < SHEARS)
            sums->at[first + 3 + (axis + 2) % 3] += arm.at[axis] * force.at[next] - arm.at[next] * force.at[axis];
    }
}

/* What a wet cell's links to the mover carried in the pass just made. `area` points into the mover. */
typedef struct {
    lanes pushed_in;
    Point force, area;
    int_lanes touches, touches_other;
} Links;

INLINE Links read_links(const Around *around, int moments, Mover mover, bool weighs)
{
    Links links = {(lanes)0.0f};
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const Step e = step_of(direction), here = {{0, 0, 0}};
        const lanes state = plane_at(around, PLANE_STATE, e);
        const int_lanes is_wall = is_marked(state, mover);
        links.touches |= is_wall;
        links.touches_other |=
            is_kind(state, CELL_SOLID) & (as_int_lanes(state) != (as_int(mover.shape.slip) | CELL_SOLID));
        if ((weighs || LANES == 1) && !any_lane(is_wall)) continue;
        lanes inward = -0.0f; /* a wall's moments hold its velocity alone */
        FOR_EACH_AXIS (axis)
            if (e.at[axis]) inward += SIGNED(-e.at[axis], plane_at(around, moments + MOMENT_FLOW + axis, e));
        const lanes wall = is_wall ? weight_of(e) * inward : 0.0f;
        links.pushed_in += 2.0f * wall;
        if (!weighs) continue;
        const lanes exchanged = is_wall ? 2.0f * (population(around, moments, e, here) + wall) : 0.0f;
        FOR_EACH_AXIS (axis) {
            links.force.at[axis] += SIGNED(e.at[axis], exchanged);
            links.area.at[axis] += SIGNED(e.at[axis], is_wall ? (lanes)(weight_of(e) / 6.0f) : (lanes)0.0f);
        }
    }
    return links;
}

/* Momentum exchange, in the wall's own frame (Wen et al. 2014). Solid cells come in whole steps, so the pressure is
 * carried on to the true surface; else buoyancy would come in steps too. */
INLINE void weigh(Sums *sums, Links links, Ground ground, lanes fill, lanes distance, Point velocity, Point arm)
{
    lanes downward = 0.0f;
    FOR_EACH_AXIS (axis) downward += ground.gravity[axis] * links.area.at[axis];
    const lanes deeper =
        downward * rough_inverse_root(squared_length(links.area) + 1e-6f) * (within(distance, 0.0f, 1.5f) - 0.5f);
    FOR_EACH_AXIS (axis)
        links.force.at[axis] =
            fill > 0.0f
                ? fill * (links.force.at[axis] + links.pushed_in * velocity.at[axis] + deeper * links.area.at[axis])
                : 0.0f;
    add_with_moment(sums, SUM_FORCE, links.force, arm);
}

/* No water lies between a body and the floor that it stands on, though in truth some would seep in and lift it. */
INLINE void weigh_touching(Sums *sums, const Around *around, Mover mover, int_lanes is_own, Point arm)
{
    Point area = {{(lanes)0.0f}};
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const Step e = step_of(direction);
        const lanes state = plane_at(around, PLANE_STATE, e);
        const int_lanes touches =
            is_own & is_kind(state, CELL_SOLID) & (as_int_lanes(state) != (as_int(mover.shape.slip) | CELL_SOLID));
        FOR_EACH_AXIS (axis) area.at[axis] -= SIGNED(e.at[axis], touches ? (lanes)(weight_of(e) / 6.0f) : (lanes)0.0f);
    }
    add_with_moment(sums, SUM_TOUCH, area, arm);
}

/* `fill` is 0 in cells that do not touch the mover. */
INLINE void settle_account(Sums *sums, Floats own, Layout layout, Mover mover, lanes state, lanes fill, lanes pushed_in,
                           int_lanes seeps)
{
    const lanes wish = load(PLANE(own, PLANE_WISH));
    const int_lanes is_liquid = (fill > 0.0f) & is_kind(wish, CELL_LIQUID),
                    is_surface = (fill > 0.0f) & is_kind(wish, CELL_SURFACE);
    const lanes squeeze = compression_of(PLANE(own, layout.moments));
    const lanes wanted = seeps ? (lanes)(3.0f * mover.seeping) : squeeze + mover.refund;
    const lanes to_liquid = is_liquid ? within(wanted, -MOST_SQUEEZE, MOST_SQUEEZE) - squeeze : 0.0f;
    const lanes to_surface = is_surface ? fill * (pushed_in + mover.refund) : 0.0f;
    store(PLANE(own, layout.moments), load(PLANE(own, layout.moments)) + to_liquid * (1.0f / 36));
    store(PLANE(own, PLANE_MASS), load(PLANE(own, PLANE_MASS)) + to_surface);
    sums->at[SUM_HELD] -= to_liquid + to_surface + (is_kind(state, CELL_LIQUID) ? pushed_in : 0.0f);
    sums->at[SUM_WET] += fill;
}

/* A freed cell is as full and as dense as those beside it were, and moves with the wall. With only solids beside it, it
 * holds the water that has seeped in, if any; else a body would stick to the floor by suction. */
INLINE lanes free_cells(const Around *around, Floats own, Layout layout, Point velocity, float seeping,
                        int_lanes is_freed, lanes *mass)
{
    lanes open = 1e-20f, filled = 0.0f, squeeze = 0.0f, dye[3] = {(lanes)0.0f, (lanes)0.0f, (lanes)0.0f};
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const Step e = step_of(direction);
        const lanes state = plane_at(around, PLANE_STATE, e), fill = weight_of(e) * fill_of(state);
        open += is_kind(state, CELL_SOLID) ? (lanes)0.0f : (lanes)weight_of(e);
        if (!any_lane(is_freed & (fill > 0.0f))) continue;
        lanes trace = -0.0f;
        FOR_EACH_AXIS (axis) trace += plane_at(around, layout.next_moments + MOMENT_NORMAL + axis, e);
        filled += fill;
        squeeze += fill > 0.0f ? fill * (36.0f * plane_at(around, layout.next_moments, e) + 12.0f * trace) : 0.0f;
        UNROLLED_FOR (int k = 0; k < 3; k++)
            if (layout.colour) dye[k] += fill > 0.0f ? fill * plane_at(around, layout.colour + k, e) : 0.0f;
    }
    const int_lanes seeps = (open < 0.5f) & ((lanes)seeping > 0.0f);
    filled = seeps ? open + 1e-6f : filled;
    squeeze = seeps ? 3.0f * seeping * filled : squeeze;
    open = seeps ? filled : open;
    const lanes per_fill = 1.0f / greater(filled, 1e-30f), fill = filled / open;
    change_moments(PLANE(own, layout.moments), unstressed(squeeze * per_fill, velocity), is_freed);
    UNROLLED_FOR (int k = 0; k < 3; k++)
        if (layout.colour) store_where(PLANE(own, layout.colour + k), dye[k] * per_fill, is_freed);
    *mass = is_freed ? fill * (1.0f + squeeze * per_fill) : 0.0f;
    return state_of(fill, filled > 0.0f ? (int_lanes)CELL_SURFACE : (int_lanes)CELL_GAS);
}

INLINE void make_wall(Floats moments, Point velocity, int_lanes mask)
{
    UNROLLED_FOR (int k = 0; k < MOMENTS; k++) {
        const bool is_flow = k >= MOMENT_FLOW && k < MOMENT_NORMAL;
        const lanes value = is_flow ? velocity.at[is_flow ? k - MOMENT_FLOW : 0] * (1.0f / 12) : (lanes)0.0f;
        store(PLANE(moments, k), mask ? value : load(PLANE(moments, k)));
    }
}

/* Cells that it has left may still lie in another obstacle, or beyond an open wall. */
INLINE void leave_cells(Sums *sums, const Around *around, Floats own, Layout layout, Ground ground,
                        __global const Shape *shapes, Point centre, Point velocity, float seeping, Border border,
                        int_lanes is_left)
{
    const Nearest nearest = nearest_shape_within(shapes, ground.obstacle_count, centre, ground.cell_size);
    const int_lanes stays = is_left & (nearest.distance <= TOUCHING * ground.cell_size);
    const int_lanes is_freed = is_left & (nearest.distance > TOUCHING * ground.cell_size) & (border.drains == 0.0f);
    const Point rest = {{(lanes)0.0f}};
    if (any_lane(stays)) make_wall(PLANE(own, layout.moments), rest, stays);
    lanes mass;
    const lanes freed = free_cells(around, own, layout, velocity, seeping, is_freed, &mass);
    store(PLANE(own, PLANE_MASS), load(PLANE(own, PLANE_MASS)) + mass);
    sums->at[SUM_HELD] -= mass;
    store(PLANE(own, PLANE_WISH), stays      ? state_of(nearest.slip, CELL_SOLID)
                                  : is_freed ? freed
                                  : is_left  ? state_of(0.0f, GAS_DRAINS)
                                             : load(PLANE(own, PLANE_WISH)));
}

INLINE void cover_cells(Sums *sums, Floats own, Layout layout, Mover mover, Point velocity, int_lanes is_inside)
{
    const lanes wish = load(PLANE(own, PLANE_WISH)), mass = load(PLANE(own, PLANE_MASS));
    const lanes held = mass + (is_kind(wish, CELL_LIQUID) ? 1.0f + compression_of(PLANE(own, layout.moments)) : 0.0f);
    sums->at[SUM_HELD] += is_inside ? held : 0.0f;
    store(PLANE(own, PLANE_MASS), is_inside ? 0.0f : mass);
    store(PLANE(own, PLANE_WISH), is_inside ? state_of(mover.shape.slip, CELL_SOLID) : wish);
    make_wall(PLANE(own, layout.moments), velocity, is_inside);
}

INLINE void move_span(Sums *sums, Place position, int cell, Layout layout, Ground ground, __global const Shape *shapes,
                      Mover mover)
{
    const Floats own = own_floats(position, cell);
    const Span span = world_span(position, cell);
    const float size = ground.cell_size;
    const Point centre = place_of(span, -1, (Triple){{size, size, size}});
    const lanes distance = stored_distance(shapes, mover.shape, centre, NEAR_WALL * size) / size;
    const lanes state = load(PLANE(own, PLANE_STATE)), wish = load(PLANE(own, PLANE_WISH));
    int_lanes was_own = is_marked(wish, mover);
    if (mover.claims)
        was_own |= is_kind(wish, CELL_SOLID) & ((wish < MOVER_MARK(0)) | (wish > MOVER_MARK(MAX_OBSTACLES)));
    const int_lanes may_touch = has_flag(state, CELL_WET) & (has_flag(state, WET_BY_SOLID) | (distance < 2.0f));
    const int_lanes is_settled = is_marked(wish, mover) & (distance < -NEAR_WALL);
    if (!any_lane(may_touch | was_own | (distance < NEAR_WALL))) return;
    if (!mover.weighs && !any_lane(is_settled ? (int_lanes)0 : (int_lanes)-1)) return;

    Point velocity = shape_velocity(shapes, mover.shape, centre), arm = from_centre(mover.shape, centre);
    const lanes speed = mover.per_speed * root(squared_length(velocity));
    const lanes unit = mover.per_speed * lesser(FASTEST / greater(speed, 1e-9f), 1.0f);
    FOR_EACH_AXIS (axis) velocity.at[axis] *= unit, arm.at[axis] *= mover.per_arm / size;
    const Around around = look_around(position, cell);
    if (any_lane(may_touch)) {
        const Links links = read_links(&around, layout.next_moments, mover, mover.weighs);
        /* The lattice lets hardly anything through a gap of one cell, so water seeps under a body there too. */
        const int_lanes seeps = ((lanes)mover.seeping > 0.0f) &
                                is_marked(near_plane(&around, PLANE_STATE, 0, 1, 0), mover) &
                                is_kind(near_plane(&around, PLANE_STATE, 0, -1, 0), CELL_SOLID);
        const lanes fill = links.touches ? fill_of(state) : 0.0f, rim = seeps                 ? 0.0f
                                                                        : links.touches_other ? fill
                                                                                              : 0.0f;
        if (mover.weighs) weigh(sums, links, ground, fill, distance, velocity, arm);
        sums->at[SUM_RIM] += rim;
        sums->at[SUM_RIM + 1] += rim > 0.0f ? rim * compression_of(PLANE(own, layout.next_moments)) / 3.0f : 0.0f;
        settle_account(sums, own, layout, mover, state, fill, links.pushed_in, seeps);
    }
    if (mover.weighs && any_lane(was_own)) weigh_touching(sums, &around, mover, is_marked(state, mover), arm);

    const Border border = border_of(ground, span, false);
    was_own &= border.solid == 0.0f;
    const int_lanes is_open = (flags_of(wish) & CELL_KIND) != CELL_SOLID;
    const float kept = mover.weighs && !mover.claims ? BODY_KEEPS : TOUCHING;
    const int_lanes is_inside = ((distance <= TOUCHING) & is_open) | ((distance <= kept) & was_own);
    const int_lanes is_left = (distance > kept) & was_own;
    if (any_lane(is_inside)) cover_cells(sums, own, layout, mover, velocity, is_inside);
    if (any_lane(is_left))
        leave_cells(sums, &around, own, layout, ground, shapes, centre, velocity, mover.seeping, border, is_left);

    /* The second pass then looks at liquid that may have a new wall beside it. */
    const lanes next = load(PLANE(own, PLANE_WISH));
    const int_lanes wakes = ((flags_of(next) & (CELL_KIND | WET_BY_SOLID)) == CELL_LIQUID) & (distance < 2.0f);
    store(PLANE(own, PLANE_WISH), wakes ? as_lanes(as_int_lanes(next) | WET_HOLDS) : next);
}

/* All that settle_account reads, so that it comes while the links are looked at. */
INLINE void fetch_for_settling(Floats own, Layout layout)
{
    fetch_planes(own, PLANE_WISH, 1);
    fetch_planes(own, PLANE_MASS, 1);
    fetch_planes(own, layout.moments + MOMENT_BASE, 1);
    fetch_planes(own, layout.moments + MOMENT_NORMAL, DIMENSIONS);
}

/* Between two reshapings the walls stay where they are, and only push. */
INLINE void push_span(Sums *sums, Place position, int cell, Layout layout, Mover mover)
{
    const Floats own = own_floats(position, cell);
    const lanes state = load(PLANE(own, PLANE_STATE));
    const int_lanes is_own = is_marked(state, mover), is_wet = has_flag(state, CELL_WET);
    /* The first pass carries walls into the next copy only in spans that hold water. */
    if (mover.steps_in_place == 1 && any_lane(is_own) && !any_lane(is_wet))
        UNROLLED_FOR (int k = 0; k < MOMENTS; k++)
            store(PLANE(own, layout.moments + k),
                  is_own ? load(PLANE(own, layout.next_moments + k)) : load(PLANE(own, layout.moments + k)));
    const int_lanes by_solid = is_wet & has_flag(state, WET_BY_SOLID);
    if (!any_lane(by_solid)) return;
    fetch_for_settling(own, layout);
    Around around = look_around(position, cell);
    /* The tiles on either side are seldom needed, and are not in the cache. */
    const bool needs_before = LANES == 1 || any_lane(by_solid & (LANE_NUMBERS == 0));
    const bool needs_after = LANES == 1 || any_lane(by_solid & around.is_last);
    UNROLLED_FOR (int k = 0; k < 9; k++) {
        RowView *row = &around.rows[k / 3][k % 3];
        row->before = needs_before ? row->before : row->span;
        row->after = needs_after ? row->after : row->span;
    }
    const Links links = read_links(&around, layout.next_moments, mover, false);
    const int_lanes touches = links.touches & by_solid;
    if (any_lane(touches))
        settle_account(sums, own, layout, mover, state, touches ? fill_of(state) : 0.0f,
                       touches ? links.pushed_in : 0.0f, 0);
}

INLINE bool overlaps(Mover mover, int axis, int first, int count)
{
    return first < mover.high[axis] && first + count > mover.low[axis];
}

__kernel void move_obstacle(TILE_PARAMETERS, Ground ground, __global const Shape *shapes, Mover mover,
                            __global int *totals, int stamp)
{
    __global const int *corner = tiles[get_global_id(1)].corner;
    const bool is_near = overlaps(mover, 0, corner[0], TILE_X) && overlaps(mover, 1, corner[1], ROWS_Y) &&
                         overlaps(mover, 2, corner[2], ROWS_Z);
    if (LANES > 1 && !is_near) return;
    OPEN_TILE(position);
    if (!is_near) return;
    Sums sums = {{(lanes)0.0f}};
    fetch_rows(position, PLANE_STATE, mover.steps_in_place ? 1 : PLANE_SHARE);
    FOR_EACH_TILE_SPAN (cell) {
        const Span span = world_span(position, cell);
        if (!overlaps(mover, 0, span.at[0], LANES) || !overlaps(mover, 1, span.at[1], 1) ||
            !overlaps(mover, 2, span.at[2], 1))
            continue;
        if (mover.steps_in_place)
            push_span(&sums, position, cell, layout, mover);
        else
            move_span(&sums, position, cell, layout, ground, shapes, mover);
    }
    if (get_local_id(0) == 0 && !mover.steps_in_place) header_of(position, SELF)[HEADER_BUSY] = stamp;
    UNROLLED_FOR (int k = 0; k < MOVER_SUMS; k++) {
        const float sum = sum_of_lanes(sums.at[k]);
        if (sum == 0.0f || !(sum * sum < 1e12f)) continue;
        const int whole = (int)(sum + (sum > 0.0f ? 0.5f : -0.5f));
        const float rest = (sum - whole) * TALLY_UNIT;
        __global int *total = totals + 2 * (mover.number * MOVER_SUMS + k);
        atomic_add(total, whole);
        atomic_add(total + 1, (int)(rest + (rest > 0.0f ? 0.5f : -0.5f)));
    }
}
