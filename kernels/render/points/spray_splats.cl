/* Turns each particle of the spray into a splat, and sorts the splats into tiles. */
#pragma once

#include "kernels/render/points/point_view.cl"
#include "kernels/render/points/spray.h"
#include "kernels/sim/spray/pool.h"

#define DROP_SUPPORT 1.9f      /* the radius of a drop's weight, in units of its own */
#define LEAST_DROP_PIXELS 0.9f /* smaller things would twinkle, so they are drawn this large and fainter */
#define LEAST_WHITE_PIXELS 1.3f
#define MAX_DROP_PIXELS 48.0f
#define SHEET_SPREAD 1.8f
#define WIDEST_PATCH 0.24f /* cells */
#define MOST_STRETCH 2.6f
#define GROWING_SECONDS 0.03f /* in which a new drop swells to its size */
#define WATER_IOR 1.333f

enum { SPLAT_WORDS = sizeof(Splat) / sizeof(float) };

typedef struct {
    Point position, velocity;
    int_lanes flags;
    lanes radius, age, crowd;
} SeenParticle;

/* An ellipse in pixels, with what it adds to the picture. */
typedef struct {
    lanes centre[2], heading[2], half_axes[2];
    lanes strength, values[2], ring, nearness;
} Ellipse;

INLINE lanes plane_of(__global const float *row, int plane)
{
    return load(row + plane * SPRAY_ROW);
}

INLINE Ellipse ellipse_of_drop(const SprayView *view, SeenParticle drop)
{
    Ellipse seen;
    Point ahead;
    lanes next[2];
    FOR_EACH_AXIS (axis) ahead.at[axis] = drop.position.at[axis] + view->shutter * drop.velocity.at[axis];
    seen.nearness = project(&view->view, drop.position, seen.centre);
    project(&view->view, ahead, next);
    UNROLLED_FOR (int axis = 0; axis < 2; axis++) seen.heading[axis] = next[axis] - seen.centre[axis];
    seen.heading[1] += 1e-3f;
    const lanes way = root(seen.heading[0] * seen.heading[0] + seen.heading[1] * seen.heading[1] + 1e-12f);
    UNROLLED_FOR (int axis = 0; axis < 2; axis++) seen.heading[axis] /= way;

    /* One that has landed sinks into the liquid, or into the ground. */
    const lanes since = greater(view->age, 0.0f);
    const lanes swell = (drop.flags & SPRAY_LANDS) != 0
                            ? saturate(1.0f - since * (1.0f / GROWING_SECONDS))
                            : saturate(0.6f + (drop.age + view->age) * (0.4f / GROWING_SECONDS));
    /* Among others, a drop stands for a patch of a sheet, which is wider than a ball of the same volume. */
    const lanes patch = greater(drop.radius, lesser(SHEET_SPREAD * drop.radius, WIDEST_PATCH * view->cell_size));
    const lanes metres = blend(drop.radius, patch, saturate((drop.crowd - 1.3f) * (1.0f / 3)));
    const lanes radius = lesser(swell * metres * view->pixels_per_metre * seen.nearness, MAX_DROP_PIXELS);
    const lanes stretch = lesser(1.0f + 0.5f * way / greater(radius, LEAST_DROP_PIXELS), MOST_STRETCH);
    seen.values[0] = radius / root(root(stretch));
    seen.values[1] = seen.ring = 0.0f;
    seen.half_axes[1] = DROP_SUPPORT * greater(seen.values[0], LEAST_DROP_PIXELS);
    seen.half_axes[0] = stretch * seen.half_axes[1];
    seen.strength = radius > 0.05f ? (lanes)1.0f : (lanes)0.0f;
    return seen;
}

/* A bubble is seen through the surface or a pane, whichever the ray from the eye meets last. Refraction brings it
 * nearer to that, to cos θ / sqrt(n² - sin² θ) of its distance. Gives where the ray enters, and returns the length of
 * its way through the water. */
INLINE lanes refract_bubble(const SprayView *view, Point *position, lanes depth, Point *entry)
{
    Point sight;
    FOR_EACH_AXIS (axis) sight.at[axis] = view->view.eye[axis] - position->at[axis];
    const lanes per_length = 1.0f / (distance_of(sight) + 1e-12f);
    lanes way = 1e30f, gap = 0.0f, cosine = 1.0f;
    int_lanes across = 1;
    FOR_EACH_AXIS (axis) {
        const lanes toward = sight.at[axis] * per_length, slant = greater(magnitude(toward), 0.05f);
        const lanes to_low = view->panes >> 2 * axis & 1 ? position->at[axis] : (lanes)1e20f;
        const lanes to_high = view->panes >> (2 * axis + 1) & 1 ? view->sides[axis] - position->at[axis] : (lanes)1e20f;
        const lanes distance = axis == 1 ? depth : toward > 0.0f ? to_high : to_low;
        const int_lanes is_first = distance < way * slant;
        way = is_first ? distance / slant : way;
        gap = is_first ? (toward > 0.0f ? distance : -distance) : gap;
        cosine = is_first ? slant : cosine;
        across = is_first ? (int_lanes)axis : across;
    }
    const lanes within_water = root(WATER_IOR * WATER_IOR - 1.0f + cosine * cosine), ratio = cosine / within_water;
    FOR_EACH_AXIS (axis) {
        position->at[axis] += across == axis ? (1.0f - ratio) * gap : 0.0f;
        entry->at[axis] = position->at[axis] + ratio * way * per_length * sight.at[axis];
    }
    return magnitude(gap) * WATER_IOR / within_water;
}

INLINE Ellipse ellipse_of_whitewater(const SprayView *view, SeenParticle white, lanes depth,
                                     __global const Shape *obstacles)
{
    const int_lanes is_bubble = (white.flags & SPRAY_KIND) == SPRAY_BUBBLE,
                    is_mist = (white.flags & SPRAY_KIND) == SPRAY_MIST;
    Ellipse seen;
    Point front = white.position;
    lanes way = 0.0f, shown = 1.0f, unused[2];
    if (DIMENSIONS == 3 && any_lane(is_bubble)) {
        if (view->view.obstacle_count) shown = is_bubble ? visibility(&view->view, white.position, obstacles) : 1.0f;
        way = refract_bubble(view, &white.position, is_bubble ? depth : 0.0f, &front);
    }
    const lanes magnification = project(&view->view, white.position, seen.centre);
    /* It is drawn a little nearer, since the mesh only roughly has the level at which foam floats. */
    const lanes bias = is_mist ? (lanes)0.0f : (lanes)(1.3f * view->cell_size / view->distance);
    const lanes nearness = project(&view->view, front, unused);
    seen.nearness = nearness * (1.0f + bias * nearness);

    const lanes life = is_bubble & (depth == UNKNOWN_DEPTH) ? 0.0f : saturate(3.0f * (1.0f - white.age));
    const lanes radius = lesser((is_bubble | is_mist ? (lanes)1.3f : (lanes)2.4f) * white.radius *
                                    view->pixels_per_metre * magnification,
                                MAX_DROP_PIXELS);
    const lanes flatness = DIMENSIONS == 3 ? (is_bubble | is_mist ? (lanes)1.0f : (lanes)0.6f) : (lanes)1.0f;
    seen.heading[0] = 1.0f;
    seen.heading[1] = 0.0f;
    seen.half_axes[0] = greater(radius, LEAST_WHITE_PIXELS);
    seen.half_axes[1] = greater(flatness * radius, LEAST_WHITE_PIXELS);
    seen.strength = shown * life *
                    (is_bubble ? (lanes)0.4f
                     : is_mist ? (lanes)0.6f
                               : (lanes)0.8f) *
                    flatness * radius * radius / (seen.half_axes[0] * seen.half_axes[1]);
    seen.values[0] = is_mist ? (lanes)1.0f : (lanes)0.0f;
    seen.values[1] = DIMENSIONS == 3 ? saturate(way / (MAX_WATER_PATH * view->longest_side))
                     : is_bubble     ? (lanes)0.1f
                                     : (lanes)0.0f;
    seen.ring = is_bubble ? saturate(0.4f * radius - 0.8f) : 0.0f;
    return seen;
}

#define FOR_EACH_TILE_OF(splat, view, tile)                                                                            \
    for (int row = (splat).low[1] / SPRAY_TILE; row * SPRAY_TILE < (splat).high[1]; row++)                             \
        for (int column = (splat).low[0] / SPRAY_TILE,                                                                 \
                 tile = (splat).layer * (view).tiles + row * (view).columns + column;                                  \
             column * SPRAY_TILE < (splat).high[0]; column++, tile++)

INLINE lanes dye_bits(__global const float *row)
{
    int_lanes bits = 0;
    UNROLLED_FOR (int k = 0; k < 3; k++)
        bits |= to_int(saturate(plane_of(row, SPRAY_DYE + k)) * 255.0f + 0.5f) << 8 * k;
    return as_lanes(bits);
}

/* Appends the splats in any order. Each tile's pair in `counts` starts as zeros. It becomes the number of its splats,
 * and 1 if there are any. */
__kernel void make_splats(__global float *splats, __global int *splat_count, __global int *counts,
                          __global const float *pool, SprayView view, __global const Shape *obstacles)
{
    FOR_EACH_SPAN (x, SPRAY_BATCH) {
        const int first = get_global_id(1) * SPRAY_BATCH + x;
        __global const float *own = pool + SPRAY_INDEX((uint)first, 0);
        SeenParticle particle;
        particle.flags = *(__global const int_lanes *)own;
        const int_lanes is_drop = SPRAY_HAS_MASS(particle.flags), is_white = SPRAY_IS_WHITEWATER(particle.flags);
        if (!any_lane(is_drop | is_white)) continue;
        particle.radius = plane_of(own, SPRAY_RADIUS);
        particle.age = plane_of(own, SPRAY_AGE);
        particle.crowd = plane_of(own, SPRAY_CROWD);
        FOR_EACH_AXIS (axis) {
            particle.velocity.at[axis] = plane_of(own, SPRAY_VELOCITY + axis);
            particle.position.at[axis] = plane_of(own, SPRAY_POSITION + axis) + view.age * particle.velocity.at[axis];
        }
        Ellipse seen = ellipse_of_drop(&view, particle);
        if (any_lane(is_white)) {
            const Ellipse white = ellipse_of_whitewater(&view, particle, plane_of(own, SPRAY_DEPTH), obstacles);
            UNROLLED_FOR (int k = 0; k < 2; k++) {
                seen.centre[k] = is_white ? white.centre[k] : seen.centre[k];
                seen.heading[k] = is_white ? white.heading[k] : seen.heading[k];
                seen.half_axes[k] = is_white ? white.half_axes[k] : seen.half_axes[k];
                seen.values[k] = is_white ? white.values[k] : seen.values[k];
            }
            seen.strength = is_white ? white.strength : seen.strength;
            seen.ring = is_white ? white.ring : seen.ring;
            seen.nearness = is_white ? white.nearness : seen.nearness;
        }
        const int_lanes shows = (is_drop | is_white) & (seen.strength > 1e-3f) & (seen.nearness > 0.0f);
        LaneValues fields[SPLAT_WORDS];
        int_lanes low[2], high[2];
        UNROLLED_FOR (int k = 0; k < 2; k++) {
            const lanes along = seen.half_axes[0] * seen.heading[k], across = seen.half_axes[1] * seen.heading[1 - k];
            const lanes reach = root(along * along + across * across), limit = (float)(k ? view.height : view.width);
            low[k] = to_int(within(seen.centre[k] - reach + 0.5f, 0.0f, limit));
            high[k] = to_int(within(seen.centre[k] + reach + 0.5f, 0.0f, limit));
            fields[k].all = seen.centre[k];
            fields[2 + k].all = seen.heading[k];
            fields[4 + k].all = 1.0f / seen.half_axes[k];
            fields[7 + k].all = seen.values[k];
        }
        const int_lanes covers = shows & (low[0] < high[0]) & (low[1] < high[1]);
        fields[6].all = seen.strength;
        fields[9].all = seen.ring;
        fields[10].all = as_lanes(to_int(saturate(NEAREST_SHARE * seen.nearness) * 65535.0f));
        fields[11].all = dye_bits(own);
        fields[12].all = as_lanes(covers ? low[0] | low[1] << 16 : 0);
        fields[13].all = as_lanes(covers ? high[0] | high[1] << 16 : 0);
        /* The layer, from the kind's bit for whitewater. Oclgrind would misread a choice by a mask. */
        fields[14].all = as_lanes((~particle.flags & SPRAY_MIST) / SPRAY_MIST * LAYER_DROPS);
        const int count = (int)sum_of_lanes(covers ? (lanes)1.0f : (lanes)0.0f);
        __global float *words = splats + (size_t)SPLAT_WORDS * (count ? atomic_add(splat_count, count) : 0);
        for (int lane = 0; lane < LANES; lane++) {
            if (!as_int(fields[13].at[lane])) continue;
            UNROLLED_FOR (int word = 0; word < SPLAT_WORDS; word++) words[word] = fields[word].at[lane];
            /* Floats that were just stored must not be read back as another type. */
            const int first_pixel = as_int(fields[12].at[lane]), end_pixel = as_int(fields[13].at[lane]);
            const Splat box = {.low = {first_pixel & 0xffff, first_pixel >> 16},
                               .high = {end_pixel & 0xffff, end_pixel >> 16},
                               .layer = as_int(fields[14].at[lane])};
            FOR_EACH_TILE_OF (box, view, tile)
                if (atomic_inc(counts + 2 * tile) == 0) atomic_xchg(counts + 2 * tile + 1, 1);
            words += SPLAT_WORDS;
        }
    }
}

/* Lists each tile's splats, in any order. `counts` has been scanned, and `cursors` starts as zeros. What is past
 * `room` is left out. */
__kernel void list_splats(__global int *lists, int room, __global int *cursors, __global const int2 *counts,
                          __global const Splat *splats, __global const int *splat_count, SprayView view)
{
    const int end = LESSER_OF(((int)get_global_id(1) + 1) * SPRAY_BATCH, *splat_count);
    for (int index = get_global_id(1) * SPRAY_BATCH + get_global_id(0); index < end; index += get_global_size(0))
        FOR_EACH_TILE_OF (splats[index], view, tile) {
            const int at = counts[tile].x + atomic_inc(cursors + tile);
            if (at < room) lists[at] = index;
        }
}
