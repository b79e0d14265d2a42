/* The distance to the nearest obstacle, for telling whether a wall parts two points.
 *
 * Every obstacle is thicker than t = `thickness`. A straight line from p to q that crosses one is therefore longer than
 * c(p) + t + c(q), where the clearance c is the distance to the nearest obstacle. Any shorter line between two points
 * outside the obstacles stays on one side of every wall. */
#pragma once

#include "kernels/core/scene/shape.cl"
#include "kernels/sim/shapes/barriers.h"

#define FAR_AWAY 1e30f
#define CONTACT_SHARE 1e-3f /* of the thickness: a point with no more clearance than this counts as solid */

/* Kernels ask for distances in many places, and a CPU's compiler would take seconds over each copy. */
#if LANES > 1
#define OUT_OF_LINE static __attribute__((noinline))
#else
#define OUT_OF_LINE INLINE
#endif

/* For a member of a returned struct. A partial initialiser there leaves an alias scope, which Oclgrind cannot run. */
INLINE Point zero_vector(void)
{
    Point vector;
    FOR_EACH_AXIS (axis) vector.at[axis] = 0.0f;
    return vector;
}

INLINE lanes dot_of(Point a, Point b)
{
    lanes sum = 0.0f;
    FOR_EACH_AXIS (axis) sum += a.at[axis] * b.at[axis];
    return sum;
}

INLINE lanes norm_of(Point vector)
{
    return root(dot_of(vector, vector));
}

/* point + scale × vector. */
INLINE Point moved(Point point, lanes scale, Point vector)
{
    FOR_EACH_AXIS (axis) point.at[axis] += scale * vector.at[axis];
    return point;
}

INLINE Point either(int_lanes mask, Point chosen, Point other)
{
    FOR_EACH_AXIS (axis) other.at[axis] = mask ? chosen.at[axis] : other.at[axis];
    return other;
}

INLINE int_lanes is_clear(Barriers barriers, lanes clearance)
{
    return clearance > (lanes)(CONTACT_SHARE * barriers.thickness);
}

/* How far an obstacle's material at this point moves in `seconds`, to second order in its rotation. The motion ends at
 * the obstacle's present pose; or if `seconds` is negative, it goes back from there. */
OUT_OF_LINE void find_travel(__global const Shape *store, int obstacle, const Point *point, float seconds,
                             Point *travel)
{
    const Shape shape = store[obstacle];
    Point at = *point;
    FOR_EACH_AXIS (axis) at.at[axis] += GREATER_OF(seconds, 0.0f) * shape.velocity[axis];
    const Point velocity = shape_velocity(store, shape, at);
    Point orbit = velocity;
    FOR_EACH_AXIS (axis) orbit.at[axis] -= shape.velocity[axis];
    FOR_EACH_AXIS (axis)
        travel->at[axis] =
            seconds * (velocity.at[axis] + 0.5f * seconds * crossed(shape.angular_velocity, orbit, axis));
}

/* Wraps a point round the periodic axes. */
INLINE Point wrapped_point(Barriers barriers, Point point)
{
    FOR_EACH_AXIS (axis) {
        const float side = barriers.sides[axis];
        if (barriers.periodic[axis]) point.at[axis] -= side * round_down(within(point.at[axis] / side, -1e6f, 1e6f));
    }
    return point;
}

/* An obstacle that reaches the domain's edge goes straight on beyond it, so that no path leads round its end. Clamping
 * the point does that. A moving obstacle that is oblique to the edge keeps its own shape, since it may carry a point
 * out of the domain, and clamping would then change the point's side. */
INLINE Point clamped_for(__global const Shape *shape, Barriers barriers, Point point)
{
    FOR_EACH_AXIS (axis) {
        const bool is_square = (SHAPE_IS_BOX(*shape) || axis + 1 == shape->cylinder) &&
                               (shape->angle == 0.0f || shape->axle[axis] == 1.0f);
        if (!barriers.periodic[axis] && (is_square || !shape->has_moved))
            point.at[axis] = within(point.at[axis], 0.0f, barriers.sides[axis]);
    }
    return point;
}

OUT_OF_LINE void find_clearance(__global const Shape *store, const Barriers *barriers, const Point *point,
                                const int_lanes *ignores_moving, lanes *clearance)
{
    const Point own = wrapped_point(*barriers, *point);
    lanes least = FAR_AWAY;
    /* After the point itself come its images beyond the seam of each periodic axis. */
    const int images = barriers->periodic[0] | barriers->periodic[1] | barriers->periodic[2] ? DIMENSIONS : 0;
#pragma nounroll
    for (int image = 0; image <= images; image++) {
        Point at = own;
        lanes to_seam = image ? FAR_AWAY : -FAR_AWAY;
        FOR_EACH_AXIS (axis) {
            if (image != axis + 1 || !barriers->periodic[axis]) continue;
            const float side = barriers->sides[axis];
            to_seam = lesser(at.at[axis], side - at.at[axis]);
            at.at[axis] += at.at[axis] < 0.5f * side ? (lanes)side : (lanes)-side;
        }
        if (!any_lane(to_seam < least)) continue;
        for (int i = barriers->first; i < barriers->end; i++) {
            Point now = clamped_for(store + i, *barriers, at), travel;
            if (barriers->rewind > 0.0f && store[i].has_moved) {
                find_travel(store, i, &now, barriers->rewind, &travel);
                now = moved(now, 1.0f, travel);
            }
            const lanes distance = greater(stored_distance(store, store[i], now, FLT_MAX), to_seam);
            least = lesser(store[i].has_moved ? (*ignores_moving ? FAR_AWAY : distance) : distance, least);
        }
    }
    *clearance = least;
}

/* The signed distance to the nearest obstacle, in m. The lanes of `ignores_moving` see only those that never moved. */
INLINE lanes clearance_among(__global const Shape *store, Barriers barriers, Point point, int_lanes ignores_moving)
{
    lanes clearance;
    find_clearance(store, &barriers, &point, &ignores_moving, &clearance);
    return clearance;
}

INLINE lanes clearance_at(__global const Shape *store, Barriers barriers, Point point)
{
    return clearance_among(store, barriers, point, 0);
}

/* The least thickness of a shape, as far as it is known. */
INLINE float thickness_of(__global const Shape *shape, Barriers barriers)
{
    float narrowest = FAR_AWAY;
    FOR_EACH_AXIS (axis) narrowest = LESSER_OF(narrowest, shape->half_sides[axis]);
    return shape->sdf ? barriers.thickness : shape->hollow > 0.0f ? shape->hollow : 2.0f * (narrowest + shape->radius);
}

/* How deep a field may be read inside an obstacle. Values creep up to 2.6 cells into a solid from each side, so a still
 * core parts them only in one that is twice as thick. A solid that is cleared in each step needs less. */
INLINE float safe_depth(__global const Shape *shape, Barriers barriers)
{
    const float thickness = thickness_of(shape, barriers);
    const float least = !shape->has_moved ? 5.6f : barriers.clears_moving ? 4.3f : FAR_AWAY;
    return thickness > least * barriers.thickness ? thickness / 3 : 0.0f;
}

/* The obstacles that a path from a point may meet. */
typedef struct {
    Barriers barriers; /* with the range narrowed to those that are within any lane's reach */
    lanes clearance;   /* the least, less the obstacle's own travel */
    lanes room;        /* the same, but a thick obstacle with no other near it counts from its safe_depth */
    lanes way_through; /* the same, to the far side of an obstacle */
    Point carry;       /* the travel of the nearest obstacle that may sweep over the point; otherwise 0 */
} Surroundings;

/* `reach` is the length of the path in m, and `seconds` the time that it takes, which is negative for a backtrace. */
INLINE Surroundings surroundings_of(__global const Shape *store, Barriers barriers, Point point, lanes reach,
                                    float seconds)
{
    Surroundings found = {barriers, (lanes)FAR_AWAY, (lanes)FAR_AWAY, (lanes)FAR_AWAY, zero_vector()};
    found.barriers.first = barriers.end;
    found.barriers.end = 0;
    lanes nearest_sweeper = FAR_AWAY;
    for (int i = barriers.first; i < barriers.end; i++) {
        Barriers one = barriers;
        one.first = i;
        one.end = i + 1;
        lanes clearance = clearance_at(store, one, point), travelled = 0.0f;
        if (barriers.any_moves && store[i].has_moved) {
            Point travel;
            const Point inside = wrapped_point(barriers, point);
            find_travel(store, i, &inside, seconds, &travel);
            travelled = norm_of(travel);
            const int_lanes sweeps = (clearance < nearest_sweeper) & !is_clear(barriers, clearance - 1.1f * travelled);
            nearest_sweeper = sweeps ? clearance : nearest_sweeper;
            found.carry = either(sweeps, travel, found.carry);
        }
        const lanes outside = greater(clearance, 0.0f) - travelled;
        clearance -= travelled;
        found.way_through = lesser(outside + thickness_of(store + i, barriers), found.way_through);
        const lanes second_nearest = greater(clearance, found.clearance);
        found.room = lesser(lesser(outside + safe_depth(store + i, barriers), second_nearest), found.room);
        found.clearance = lesser(clearance, found.clearance);
        /* A path that is carried along gets longer, by the way there and back. */
        if (!any_lane(clearance < reach + (barriers.any_moves ? 2.0f * norm_of(found.carry) : 0.0f))) continue;
        found.barriers.first = LESSER_OF(found.barriers.first, i);
        found.barriers.end = i + 1;
    }
    /* The obstacles before the one that carries a lane were judged without its longer path. */
    if (any_lane(nearest_sweeper < (lanes)FAR_AWAY) && greatest_lane(norm_of(found.carry)) > 0.25f * barriers.thickness)
        found.barriers.first = barriers.first;
    return found;
}
