/* Moves the spray from one exchange with the liquid to the next. Drops and mist fly under gravity and drag. Foam and
 * bubbles keep the velocity that the liquid gave them. All slide along walls and obstacles. */
#include "kernels/sim/shapes/slide.cl"
#include "kernels/sim/spray/lace.cl"
#include "kernels/sim/spray/pool.h"

#define PLANE(row, plane) ((row) + (plane)*SPRAY_ROW)

#define WALL_GAP 0.02f      /* cells between a wall and a particle on it */
#define RESTING_SPEED 0.7f  /* in units of sqrt(g Δx): a slower drop on top of a solid stays there */
#define MIST_DRAG 0.35f     /* 1/m: mist falls at sqrt(g / this), which is 5 m/s on Earth */
#define WINDAGE 0.03f       /* the share of the wind's speed at which foam drifts (Wu 1983) */
#define LACE_CELLS 3.7f     /* the width of the lace's large holes; its small ones have a third of that */
#define LACE_RATE 9.0f      /* e-folds of the way to a border in the foam's life */
#define BUBBLE_AGEING 0.25f /* these multiply the rate at which foam ages */
#define MIST_AGEING 1.5f
#define DRY_AGEING 8.0f

typedef struct {
    Point position, velocity;
    Point normal; /* of the solid that it has met, or 0 */
    lanes slip;   /* of that solid */
    Point ground; /* its velocity */
    int_lanes leaves;
} Flight;

INLINE Point point_of(const float vector[3])
{
    Point point;
    FOR_EACH_AXIS (axis) point.at[axis] = vector[axis];
    return point;
}

/* Quadratic drag toward the wind, a = -k |v - w| (v - w), taken implicitly. Returns the displacement, which is exact
 * without drag. */
INLINE Point fly(Flight *flight, SprayStep step, int_lanes flies, lanes drag)
{
    const Point before = flight->velocity, through_air = moved(before, -1.0f, point_of(step.wind));
    const lanes kept = 1.0f / (1.0f + step.seconds * drag * norm_of(through_air));
    Point displacement;
    FOR_EACH_AXIS (axis) {
        const lanes after = step.wind[axis] + kept * (through_air.at[axis] + step.seconds * step.gravity[axis]);
        flight->velocity.at[axis] = flies ? after : before.at[axis];
        displacement.at[axis] = 0.5f * step.seconds * (before.at[axis] + flight->velocity.at[axis]);
    }
    return displacement;
}

INLINE void drift_on_surface(Point *displacement, Point position, SprayStep step, int_lanes is_foam, uint_lanes traits)
{
    FOR_EACH_AXIS (axis)
        if (axis != step.down / 2 || step.down < 0)
            displacement->at[axis] += is_foam ? (lanes)(WINDAGE * step.seconds * step.wind[axis]) : (lanes)0.0f;
#if DIMENSIONS == 3
    if (step.down < 0) return;
    const int vertical = step.down / 2;
    const lanes x = vertical == 0 ? position.at[1] : position.at[0],
                y = vertical == 2 ? position.at[1] : position.at[2];
    const lanes chance = hash_unit(traits), margin = chance * chance * chance;
    const float size = LACE_CELLS * step.grid.cell_size, share = LESSER_OF(LACE_RATE * step.ageing, 0.5f);
    lanes drift[2] = {0.0f, 0.0f};
    drift_to_lace(drift, x, y, size, step.phase, 0.5f * share, 0.02f + 0.6f * margin);
    drift_to_lace(drift, x, y, size / 3, 2.0f * step.phase, share, 0.02f + 0.25f * margin);
    FOR_EACH_AXIS (axis)
        if (axis != vertical)
            displacement->at[axis] += is_foam ? drift[axis == 2 || (axis == 1 && vertical == 2)] : 0.0f;
#endif
}

INLINE void meet_obstacles(Flight *flight, __global const Shape *obstacles, Barriers barriers, Point target,
                           SprayStep step)
{
    const Slide slide = slide_point(obstacles, barriers, flight->position, target, step.seconds);
    flight->position = slide.end;
    flight->normal = slide.normal;
    if (!any_lane(dot_of(slide.normal, slide.normal) > (lanes)0.0f)) return;
    const Point end = slide.end; /* Oclgrind cannot run a kernel that takes an address within `slide` */
    lanes nearest = FAR_AWAY;
    for (int i = barriers.first; i < barriers.end; i++) {
        Barriers one = barriers;
        one.first = i;
        one.end = i + 1;
        const lanes clearance = clearance_at(obstacles, one, end);
        Point travel = zero_vector();
        if (obstacles[i].has_moved) find_travel(obstacles, i, &end, step.seconds, &travel);
        flight->ground = either(clearance < nearest, moved(zero_vector(), 1.0f / step.seconds, travel), flight->ground);
        flight->slip = clearance < nearest ? (lanes)obstacles[i].slip : flight->slip;
        nearest = lesser(clearance, nearest);
    }
}

INLINE void meet_walls(Flight *flight, SprayStep step)
{
    const float size = step.grid.cell_size;
    FOR_EACH_AXIS (axis) {
        const float low = step.grid.low[axis] * size, high = step.grid.high[axis] * size;
        lanes at = flight->position.at[axis];
        if (step.grid.periodic[axis]) at -= high * round_down(within(at / high, -1e6f, 1e6f));
        flight->leaves |= !(magnitude(at) <= (lanes)FLT_MAX);
        UNROLLED_FOR (int side = 0; side < 2; side++) {
            if (step.grid.periodic[axis]) continue;
            if (step.open_walls >> (2 * axis + side) & 1) {
                flight->leaves |= side ? at >= (lanes)high : at < (lanes)low;
                continue;
            }
            const float limit = side ? high - WALL_GAP * size : low + WALL_GAP * size;
            const int_lanes hits = side ? at > (lanes)limit : at < (lanes)limit;
            at = hits ? (lanes)limit : at;
            /* In a corner the floor counts, and the other wall only stops the particle. */
            const int_lanes counts = hits & ((dot_of(flight->normal, point_of(step.gravity)) >= (lanes)0.0f) |
                                             (2 * axis + side == step.down ? -1 : 0));
            flight->velocity.at[axis] = hits ? 0.0f : flight->velocity.at[axis];
            FOR_EACH_AXIS (k)
                flight->normal.at[k] = counts ? (lanes)(k != axis ? 0.0f : side ? -1.0f : 1.0f) : flight->normal.at[k];
            flight->ground = either(counts, zero_vector(), flight->ground);
            flight->slip = counts ? (lanes)step.slip[2 * axis + side] : flight->slip;
        }
        flight->position.at[axis] = at;
    }
}

/* A particle loses its speed into a solid, and keeps the share `slip` of that along it. Returns the contact's flags. */
INLINE int_lanes settle_contact(Flight *flight, SprayStep step)
{
    const Point normal = flight->normal, gravity = point_of(step.gravity);
    const int_lanes touches = dot_of(normal, normal) > 0.0f;
    if (!any_lane(touches)) return 0;
    const Point relative = moved(flight->velocity, -1.0f, flight->ground);
    const lanes outward = dot_of(relative, normal), pull = norm_of(gravity);
    const Point along = moved(zero_vector(), flight->slip, moved(relative, -outward, normal));
    flight->velocity =
        either(touches, moved(moved(flight->ground, 1.0f, along), greater(outward, 0.0f), normal), flight->velocity);
    const int_lanes rests = (dot_of(normal, gravity) <= -0.5f * pull) &
                            (dot_of(along, along) <= RESTING_SPEED * RESTING_SPEED * step.grid.cell_size * pull);
    int_lanes side = 0;
    lanes steepest = 0.0f;
    FOR_EACH_AXIS (axis) {
        side = magnitude(normal.at[axis]) > steepest
                   ? (normal.at[axis] > 0.0f ? (int_lanes)(2 * axis + 2) : (int_lanes)(2 * axis + 1))
                   : side;
        steepest = greater(magnitude(normal.at[axis]), steepest);
    }
    return touches ? (rests ? (int_lanes)SPRAY_RESTS : (int_lanes)0) | SPRAY_TOUCHES | side << SPRAY_CONTACT_SHIFT : 0;
}

/* A drop breaks up where the air's pressure beats its surface tension, at a Weber number above 12 (Pilch and Erdman
 * 1987), unless viscosity holds it together. */
INLINE int_lanes breaks_up(Point velocity, lanes radius, SprayStep step, lanes chance)
{
    const lanes speed = norm_of(moved(velocity, -1.0f, point_of(step.wind)));
    return (radius > step.largest_radius) & (speed * radius > step.least_reynolds) &
           (speed * speed * radius > step.least_weber) & (chance * radius < step.breakup * speed * step.seconds);
}

__kernel void move_spray(__global float *pool, SprayStep step, __global const Shape *obstacles, Barriers barriers,
                         __global const Shape *sinks)
{
    FOR_EACH_SPAN (x, SPRAY_BATCH) {
        const int first = get_global_id(1) * SPRAY_BATCH + x;
        __global float *own = pool + SPRAY_INDEX((uint)first, 0);
        const int_lanes flags = *(__global int_lanes *)own;
        if (!any_lane(flags != 0)) continue;
        const uint_lanes traits = as_uint_lanes(first + LANE_NUMBERS);
        const lanes chance = hash_unit(traits + step.rng_seed);

        /* A drop that has landed ends, or goes on as foam. */
        const int_lanes foams = ((flags & SPRAY_SPLASHES) != 0) & (chance < step.foam_chance);
        int_lanes kind = foams                        ? (int_lanes)SPRAY_FOAM
                         : (flags & SPRAY_LANDS) != 0 ? (int_lanes)SPRAY_FREE
                                                      : flags & SPRAY_KIND;
        const int_lanes has_mass = SPRAY_HAS_MASS(kind), is_used = has_mass | SPRAY_IS_WHITEWATER(kind);
        lanes radius = load(PLANE(own, SPRAY_RADIUS));
        radius = foams ? lesser(radius, 0.5f * step.largest_radius) : radius;

        /* Unused lanes wait far away, where they cost no search for obstacles. */
        Flight flight = {zero_vector(), zero_vector(), zero_vector(), (lanes)0.0f, zero_vector(), (int_lanes)0};
        FOR_EACH_AXIS (axis) {
            flight.position.at[axis] = is_used ? load(PLANE(own, SPRAY_POSITION + axis)) : (lanes)1e9f;
            flight.velocity.at[axis] = is_used & !foams ? load(PLANE(own, SPRAY_VELOCITY + axis)) : 0.0f;
        }
        const lanes drag = kind == SPRAY_MIST
                               ? (lanes)MIST_DRAG
                               : step.drag / greater(kind == SPRAY_DROP ? step.raindrop_scale * radius : radius, 1e-9f);
        Point displacement = fly(&flight, step, has_mass | (kind == SPRAY_MIST), drag);
        if (any_lane(kind == SPRAY_FOAM))
            drift_on_surface(&displacement, flight.position, step, kind == SPRAY_FOAM, traits);
        const Point target = moved(flight.position, 1.0f, displacement);
        if (barriers.end > 0)
            meet_obstacles(&flight, obstacles, barriers, target, step);
        else
            flight.position = target;
        meet_walls(&flight, step);
        for (int i = 0; i < step.sink_count; i++)
            flight.leaves |= stored_distance(obstacles, sinks[i], moved(flight.position, -0.5f, displacement),
                                             FLT_MAX) < 0.5f * norm_of(displacement);
        int_lanes marks = settle_contact(&flight, step);
        marks |= has_mass & breaks_up(flight.velocity, radius, step, chance) ? (int_lanes)SPRAY_SPLITS : (int_lanes)0;

        const lanes pace = kind == SPRAY_BUBBLE ? (lanes)BUBBLE_AGEING
                           : kind != SPRAY_MIST ? (lanes)1.0f
                           : marks != 0         ? (lanes)DRY_AGEING
                                                : (lanes)MIST_AGEING;
        const lanes age = foams ? 0.5f * hash_unit(traits - step.rng_seed)
                                : load(PLANE(own, SPRAY_AGE)) + (has_mass ? (lanes)step.seconds : pace * step.ageing);
        const int_lanes lives = is_used & !flight.leaves & (has_mass | (age < 1.0f));
        *(__global int_lanes *)own = lives ? kind | marks : has_mass ? (int_lanes)SPRAY_LEFT : (int_lanes)SPRAY_FREE;
        FOR_EACH_AXIS (axis) {
            store(PLANE(own, SPRAY_POSITION + axis), lives ? flight.position.at[axis] : 0.0f);
            store(PLANE(own, SPRAY_VELOCITY + axis), lives ? flight.velocity.at[axis] : 0.0f);
        }
        if (any_lane(foams))
            store(PLANE(own, SPRAY_DEPTH), foams ? (lanes)UNKNOWN_DEPTH : load(PLANE(own, SPRAY_DEPTH)));
        store(PLANE(own, SPRAY_RADIUS), lives ? radius : 0.0f);
        store(PLANE(own, SPRAY_AGE), lives ? age : 0.0f);
    }
}
