/* Gives each particle its place, size and colour in the picture. Both ways of drawing start from these marks. */
#include "kernels/core/scene/shape.cl"
#include "kernels/sim/particles/cloud.cl"
#include "kernels/render/points/sprites.h"

/* A narrower mark would twinkle as it crosses pixels, so it is drawn this wide and fainter. */
#define LEAST_RADIUS 1.25f

INLINE lanes quantity(__global const float *own, const Styling *style, uint_lanes traits)
{
    const Point velocity = load_point(own, PLANE_VELOCITY);
    if (style->by == BY_HOME) return load(PLANE(own, PLANE_ALONG));
    if (style->by == BY_AGE) return load(PLANE(own, PLANE_AGE));
    if (style->by == BY_SPEED) return length_of(velocity);
    if (style->by == BY_HEADING) return 0.5f + 0.5f * velocity.at[0] / (length_of(velocity) + 1e-9f);
    if (style->by == BY_CHANCE) return trait(traits, TRAIT_COLOUR);
    Point away = home_of(own, style->home);
    FOR_EACH_AXIS (axis) away.at[axis] -= load(PLANE(own, PLANE_POSITION + axis));
    return length_of(away);
}

INLINE void graded(const Styling *style, lanes value, lanes colour[3])
{
    const lanes along = unit_range(value * style->scale + style->shift);
    NARROW_UNROLLED_FOR (int i = 0; i < MARK_STOPS; i++) {
        if (i >= style->ramp_count) break;
        const lanes share = unit_range((along - style->ramps[i].start) * style->ramps[i].steepness);
        UNROLLED_FOR (int channel = 0; channel < 3; channel++)
            colour[channel] += share * style->ramps[i].change[channel];
    }
}

/* Stays a little inside the outer cells' centres, so that it needs no ghosts. */
INLINE void dye_at(Point position, const Styling *style, __global const float *dye, Grid grid, lanes colour[3])
{
    FOR_EACH_AXIS (axis)
        position.at[axis] = within(position.at[axis] * style->dye_cells[axis] - 0.5f, 0.0f, grid.cells[axis] - 1);
    const Taps taps = place_taps(position, LINEAR_TAPS);
    Sample seen[3] = {{(lanes)0.0f}, {(lanes)0.0f}, {(lanes)0.0f}};
    sample_by_gathers(dye, grid, &taps, LINEAR_TAPS, 3, seen);
    UNROLLED_FOR (int channel = 0; channel < 3; channel++) colour[channel] = seen[channel].value;
}

/* Gives the share of a round mark's paint that leaves a streak of this length with the same light. */
INLINE lanes thinning(lanes length, lanes radius)
{
    const lanes taper = length * length / (length * length + TAPER_RADII * radius * radius);
    return radius / ((radius + 16.0f / (5.0f * M_PI_F) * length) * (1.0f - 0.5f * taper));
}

/* Gives how much larger things look there; 0 behind the eye. */
INLINE lanes find_pixel(const Styling *style, Point position, lanes pixel[2])
{
    lanes sums[3];
    UNROLLED_FOR (int row = 0; row < 3; row++) {
        sums[row] = style->to_pixels[row][3];
        FOR_EACH_AXIS (axis) sums[row] += style->to_pixels[row][axis] * position.at[axis];
    }
    const lanes nearness = DIMENSIONS == 2 ? (lanes)1.0f : sums[2] > 0.1f ? 1.0f / sums[2] : 0.0f;
    UNROLLED_FOR (int axis = 0; axis < 2; axis++) pixel[axis] = within(sums[axis] * nearness, -1e6f, 1e6f);
    return nearness;
}

/* Walks toward the eye by the distances to the obstacles. */
INLINE lanes in_sight(const Styling *style, Point position, __global const Shape *obstacles)
{
    Point way;
    FOR_EACH_AXIS (axis) way.at[axis] = style->eye[axis] - position.at[axis];
    const lanes whole = length_of(way);
    lanes gone = 0.0f, seen = 1.0f;
    for (int stride = 0; stride < 16 && any_lane(seen * (1.0f - gone) > (lanes)0.0f); stride++) {
        Point at;
        FOR_EACH_AXIS (axis) at.at[axis] = position.at[axis] + gone * way.at[axis];
        const lanes gap = nearest_shape(obstacles, style->obstacle_count, at).distance;
        seen = gap < 0.0f ? 0.0f : seen;
        gone = lesser(gone + greater(gap / whole, 0.0f) + 0.002f, 1.0f);
    }
    return seen;
}

typedef union {
    lanes all;
    float at[LANES];
} Spread;

__kernel void mark_particles(__global float *marks, int first, __global const float *state, Styling style,
                             __global const float *dye, Grid dye_grid, __global const Shape *obstacles)
{
    FOR_EACH_SPAN (x, CLOUD_ROW) {
        __global const float *own = state + span_start(x);
        const uint_lanes traits = traits_of(x, style.rng_seed);
        const Point position = load_point(own, PLANE_POSITION);
        lanes colour[3] = {0.0f, 0.0f, 0.0f}, tail[2];
        if (style.source == FROM_GRADIENT) graded(&style, quantity(own, &style, traits), colour);
        if (style.source == FROM_DYE) dye_at(position, &style, dye, dye_grid, colour);
        if (style.source == FROM_STATE)
            UNROLLED_FOR (int channel = 0; channel < 3; channel++)
                colour[channel] = load(PLANE(own, PLANE_COLOUR + channel));

        Point before;
        lanes head[2];
        FOR_EACH_AXIS (axis)
            before.at[axis] = position.at[axis] - style.streak * load(PLANE(own, PLANE_VELOCITY + axis));
        lanes nearness = find_pixel(&style, position, head);
        find_pixel(&style, before, tail);
        UNROLLED_FOR (int axis = 0; axis < 2; axis++)
            tail[axis] = style.streak > 0.0f ? tail[axis] - head[axis] : (lanes)0.0f;
        if (DIMENSIONS == 3 && style.obstacle_count) nearness *= in_sight(&style, position, obstacles);
        const lanes length = root(tail[0] * tail[0] + tail[1] * tail[1]);
        const lanes cut = style.longest_streak / greater(length, style.longest_streak);
        const lanes wanted = style.radius * nearness * varied(traits, TRAIT_BULK, style.variety);
        const lanes radius = greater(wanted, LEAST_RADIUS), age = load(PLANE(own, PLANE_AGE));
        lanes paint = style.strength * wanted * wanted / (radius * radius) * thinning(length * cut, radius);
        if (style.fading > 0.0f) paint *= ease(lesser(age, 1.0f - age) * style.fading);

        Spread fields[sizeof(Mark) / sizeof(float)];
        UNROLLED_FOR (int axis = 0; axis < 2; axis++) {
            fields[axis].all = head[axis];
            fields[2 + axis].all = tail[axis] * cut;
        }
        UNROLLED_FOR (int channel = 0; channel < 3; channel++)
            fields[4 + channel].all = paint * within(colour[channel], 0.0f, 1e6f);
        fields[7].all = paint;
        const lanes shown = colour[0] == HIDDEN_COLOUR ? (lanes)0.0f : radius;
        fields[8].all = particle_numbers(x) < style.count ? shown : (lanes)0.0f;
        __global float *to = marks + (first + get_global_id(1) * CLOUD_ROW + x) * (sizeof(Mark) / sizeof(float));
        UNROLLED_FOR (int lane = 0; lane < LANES; lane++)
            UNROLLED_FOR (int field = 0; field < 9; field++) *to++ = fields[field].at[lane];
    }
}
