/* Moves points so that they slide along obstacles and never cross one, however far they go in a step. This is sphere
 * tracing (Hart 1996), with each stride longer by the least thickness of a wall: see barriers.cl. */
#pragma once

#include "kernels/sim/shapes/barriers.cl"

enum { MOST_STRIDES = 32 }; /* a path that needs more ends early, which is always safe */
#define SKIN_SHARE 0.02f    /* of the thickness: the clearance at which a point slides */

typedef struct {
    Point end;
    Point normal;        /* of the last surface that turned the path; otherwise 0 */
    Point carry;         /* as in Surroundings */
    int_lanes is_inside; /* the path began inside an obstacle, which did not stop it */
} Slide;

/* The outward unit normal at a point with this clearance, by forward differences; or 0. */
INLINE Point normal_at(__global const Shape *store, Barriers barriers, Point point, lanes clearance,
                       int_lanes ignores_moving)
{
    Point normal = zero_vector();
#pragma nounroll
    for (int along = 0; along < DIMENSIONS; along++) {
        Point next = point;
        FOR_EACH_AXIS (axis) next.at[axis] += axis == along ? SKIN_SHARE * barriers.thickness : 0.0f;
        const lanes rise = clearance_among(store, barriers, next, ignores_moving) - clearance;
        FOR_EACH_AXIS (axis) normal.at[axis] = axis == along ? rise : normal.at[axis];
    }
    const lanes scale = 1.0f / greater(norm_of(normal), 1e-4f * barriers.thickness);
    FOR_EACH_AXIS (axis) normal.at[axis] *= scale;
    return normal;
}

/* Puts the points that are less than `depth` metres inside an obstacle on its surface, and gives their clearance. */
INLINE Point surfaced(__global const Shape *store, Barriers barriers, Point point, float depth, lanes *clearance)
{
#pragma nounroll
    for (int pushes = 0;; pushes++) {
        *clearance = clearance_at(store, barriers, point);
        const int_lanes is_shallow = !is_clear(barriers, *clearance) & (*clearance > (lanes)-depth);
        if (pushes == DIMENSIONS || !any_lane(is_shallow)) return point;
        point = moved(point, is_shallow ? SKIN_SHARE * barriers.thickness - *clearance : 0.0f,
                      normal_at(store, barriers, point, *clearance, 0));
    }
}

/* Goes from `start`, which has this clearance, toward `target`. The clearance becomes that of the end. */
INLINE Slide march(__global const Shape *store, Barriers barriers, Point start, Point target, int_lanes ignores_moving,
                   lanes *clearance)
{
    const float thickness = barriers.thickness;
    Slide slide = {start, zero_vector(), zero_vector(), !is_clear(barriers, *clearance)};
    int_lanes goes_on = !slide.is_inside, is_wary = 0;
    slide.end = either(slide.is_inside, target, start);
#pragma nounroll
    for (int strides = 0; strides < MOST_STRIDES && any_lane(goes_on); strides++) {
        /* After a hit, strides stop short of a wall's middle, beyond which its normal points to the far side. */
        const Point rest = moved(target, -1.0f, slide.end);
        const lanes length = norm_of(rest), stride = *clearance + (is_wary ? (lanes)0.45f : (lanes)1.0f) * thickness;
        const int_lanes arrives = length <= stride;
        const Point next = either(arrives, target, moved(slide.end, stride / greater(length, 1e-30f), rest));
        const lanes next_clearance = clearance_among(store, barriers, next, ignores_moving);
        const int_lanes passes = goes_on & is_clear(barriers, next_clearance), hits = goes_on & !passes;
        slide.end = either(passes, next, slide.end);
        *clearance = passes ? next_clearance : *clearance;
        goes_on &= !(passes & arrives);
        if (!any_lane(hits)) continue;

        /* The target is projected onto the plane that touches the surface there. */
        const Point normal = normal_at(store, barriers, next, next_clearance, ignores_moving);
        const int_lanes turns = hits & (dot_of(normal, rest) < (lanes)0.0f);
        const lanes lift = SKIN_SHARE * thickness - next_clearance - dot_of(normal, moved(target, -1.0f, next));
        target = moved(target, turns ? lift : 0.0f, normal);
        slide.normal = either(turns, normal, slide.normal);
        goes_on &= !(hits & is_wary & !turns);
        is_wary |= hits;
    }
    return slide;
}

/* The path from `start` toward `target` among these surroundings. A moving obstacle first carries the point along, so
 * that it keeps its side. A start that is less than `depth` metres inside an obstacle is put on the surface. One that
 * is deeper, or is caught between a moving and a still obstacle, moves freely until it is out; but no moving obstacle
 * takes it through a still one. `clearance` receives that of the end. */
INLINE Slide slide_toward(__global const Shape *store, Surroundings around, Point start, Point target, float depth,
                          lanes *clearance)
{
    const Barriers barriers = around.barriers;
    Point from = surfaced(store, barriers, moved(start, 1.0f, around.carry), depth, clearance);
    Slide slide;
    int_lanes is_inside = !is_clear(barriers, *clearance);
    /* The first leg checks the way to `from` against the still obstacles. */
    const Point pushed = moved(from, -1.0f, start);
    const bool has_two_legs = barriers.any_moves && any_lane(dot_of(pushed, pushed) > (lanes)0.0f);
#pragma nounroll
    for (int leg = !has_two_legs; leg < 2; leg++) {
        const int_lanes ignores_moving = leg == 0 ? (int_lanes)-1 : is_inside;
        Point begin = from, end = target;
        if (leg == 0) {
            begin = start;
            end = from;
        }
        if (any_lane(ignores_moving)) *clearance = clearance_among(store, barriers, begin, ignores_moving);
        slide = march(store, barriers, begin, end, ignores_moving, clearance);
        if (leg == 1) break;
        from = slide.end;
        *clearance = clearance_at(store, barriers, from);
        is_inside = !is_clear(barriers, *clearance);
    }
    slide.carry = around.carry;
    slide.is_inside = is_inside;
    return slide;
}

/* The path of a particle over the last `seconds`, at whose end the obstacles have their present poses. */
INLINE Slide slide_point(__global const Shape *store, Barriers barriers, Point start, Point target, float seconds)
{
    const float depth = barriers.thickness;
    const lanes length = norm_of(moved(target, -1.0f, start));
    const Surroundings around = surroundings_of(store, barriers, start, length + 2.0f * depth, seconds);
    if (any_lane(!is_clear(barriers, around.clearance - length))) {
        lanes clearance;
        return slide_toward(store, around, start, target, depth, &clearance);
    }
    return (Slide){target, zero_vector(), zero_vector(), (int_lanes)0};
}
