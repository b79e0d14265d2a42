/* Turns each particle into a sprite: its place, size and colour in the picture. Both ways of splatting start from
 * these. */
#include "kernels/render/points/point_view.cl"
#include "kernels/render/points/sprites.h"
#include "kernels/sim/particles/cloud.cl"

/* A narrower sprite would twinkle as it crosses pixels, so it is drawn this wide and fainter. */
#define MIN_RADIUS 1.25f

INLINE lanes quantity(__global const float *own, const SpriteStyle *style, uint_lanes traits)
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

INLINE void gradient_colour(const SpriteStyle *style, lanes value, lanes colour[3])
{
    const lanes along = saturate(value * style->scale + style->shift);
    NARROW_UNROLLED_FOR (int i = 0; i < SPRITE_STOPS; i++) {
        if (i >= style->ramp_count) break;
        const lanes share = saturate((along - style->ramps[i].start) * style->ramps[i].steepness);
        UNROLLED_FOR (int channel = 0; channel < 3; channel++)
            colour[channel] += share * style->ramps[i].change[channel];
    }
}

/* Samples no farther out than the outer cells' centres, so that it reads no ghost cells. */
INLINE void dye_at(Point position, const SpriteStyle *style, __global const float *dye, Grid grid, lanes colour[3])
{
    FOR_EACH_AXIS (axis)
        position.at[axis] = within(position.at[axis] * style->dye_cells[axis] - 0.5f, 0.0f, grid.cells[axis] - 1);
    const Taps taps = interpolation_taps(position, LINEAR_TAPS);
    Sample seen[3] = {{(lanes)0.0f}, {(lanes)0.0f}, {(lanes)0.0f}};
    sample_by_gathers(dye, grid, &taps, LINEAR_TAPS, 3, seen);
    UNROLLED_FOR (int channel = 0; channel < 3; channel++) colour[channel] = seen[channel].value;
}

/* The factor by which a streak of this length is dimmed, so that it holds as much light as the round sprite. */
INLINE lanes streak_dimming(lanes length, lanes radius)
{
    const lanes taper = length * length / (length * length + TAPER_RADII * radius * radius);
    return radius / ((radius + 16.0f / (5.0f * M_PI_F) * length) * (1.0f - 0.5f * taper));
}

__kernel void make_sprites(__global float *sprites, int first, __global const float *state, SpriteStyle style,
                           __global const float *dye, Grid dye_grid, __global const Shape *obstacles)
{
    FOR_EACH_SPAN (x, CLOUD_ROW) {
        __global const float *own = state + span_start(x);
        const uint_lanes traits = traits_of(x, style.rng_seed);
        const Point position = load_point(own, PLANE_POSITION);
        lanes colour[3] = {0.0f, 0.0f, 0.0f}, tail[2];
        if (style.source == FROM_GRADIENT) gradient_colour(&style, quantity(own, &style, traits), colour);
        if (style.source == FROM_DYE) dye_at(position, &style, dye, dye_grid, colour);
        if (style.source == FROM_STATE)
            UNROLLED_FOR (int channel = 0; channel < 3; channel++)
                colour[channel] = load(PLANE(own, PLANE_COLOUR + channel));

        Point before;
        lanes head[2];
        FOR_EACH_AXIS (axis)
            before.at[axis] = position.at[axis] - style.streak * load(PLANE(own, PLANE_VELOCITY + axis));
        lanes magnification = project(&style.view, position, head);
        project(&style.view, before, tail);
        UNROLLED_FOR (int axis = 0; axis < 2; axis++)
            tail[axis] = style.streak > 0.0f ? tail[axis] - head[axis] : (lanes)0.0f;
        if (DIMENSIONS == 3 && style.view.obstacle_count) magnification *= visibility(&style.view, position, obstacles);
        const lanes length = root(tail[0] * tail[0] + tail[1] * tail[1]);
        const lanes cut = style.longest_streak / greater(length, style.longest_streak);
        const lanes wanted = style.radius * magnification * varied(traits, TRAIT_BULK, style.variety);
        const lanes radius = greater(wanted, MIN_RADIUS), age = load(PLANE(own, PLANE_AGE));
        lanes paint = style.strength * wanted * wanted / (radius * radius) * streak_dimming(length * cut, radius);
        if (style.fading > 0.0f) paint *= ease(lesser(age, 1.0f - age) * style.fading);

        LaneValues fields[sizeof(Sprite) / sizeof(float)];
        UNROLLED_FOR (int axis = 0; axis < 2; axis++) {
            fields[axis].all = head[axis];
            fields[2 + axis].all = tail[axis] * cut;
        }
        UNROLLED_FOR (int channel = 0; channel < 3; channel++)
            fields[4 + channel].all = paint * within(colour[channel], 0.0f, 1e6f);
        fields[7].all = paint;
        const lanes shown = colour[0] == HIDDEN_COLOUR ? (lanes)0.0f : radius;
        fields[8].all = particle_numbers(x) < style.count ? shown : (lanes)0.0f;
        __global float *to = sprites + (first + get_global_id(1) * CLOUD_ROW + x) * (sizeof(Sprite) / sizeof(float));
        UNROLLED_FOR (int lane = 0; lane < LANES; lane++)
            UNROLLED_FOR (int field = 0; field < 9; field++) *to++ = fields[field].at[lane];
    }
}
