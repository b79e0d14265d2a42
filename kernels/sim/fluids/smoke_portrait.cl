/* The visitors' bodies in 2D smoke: they hold colour and heat, and the air round them stirs. */
#include "kernels/sim/fluids/crop.cl"
#include "kernels/sim/smoke/coat.cl"
#include "kernels/sim/vision/portrait.h"

INLINE lanes sample_plane(__global const float *planes, int plane, Crop crop, Span span)
{
    Sample seen;
    sample_picture(planes + plane * crop.grid.plane, crop, span, -1, 1, &seen);
    return seen.value;
}

/* `body` and `trail` are the weights of a step's blend toward the portrait. The trail sets in at a speed of `brisk`,
 * and is full at twice that. It only adds light, so that an arm does not wipe out what its finger has drawn.
 * `coat` is NULL unless the dye is pigment. */
__kernel void colour_bodies(__global float *dye, Grid grid, __global const float *portrait, Crop crop,
                            __global const float *motion, Crop motion_crop, float body, float trail, float brisk,
                            __global float *coat)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes mask = sample_plane(portrait, PORTRAIT_MASK, crop, span);
        if (!any_lane(mask > 0.0f)) continue;
        Sample seen[3];
        lanes exposure = 0.0f;
        if (trail > 0.0f) {
            sample_picture(motion, motion_crop, span, -1, 2, seen);
            const lanes speed = root(seen[0].value * seen[0].value + seen[1].value * seen[1].value);
            exposure = mask * trail * ease(speed / brisk - 1.0f);
        }
        sample_picture(portrait, crop, span, -1, 3, seen);
        lanes colour[3] = {seen[0].value, seen[1].value, seen[2].value};
        const lanes share = coat ? blend(body * mask, 1.0f, exposure) : body * mask;
        if (coat) {
            to_pigment(colour);
            lay_coat(coat + span.index, grid, share);
            exposure = 0.0f;
        }
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            __global float *at = dye + channel * grid.plane + span.index;
            const lanes held = blend(load(at), colour[channel], share);
            store(at, held + exposure * greater(colour[channel] - held, 0.0f));
        }
    }
}

/* Within 6% of sin(2π turns): two parabolas. */
INLINE lanes wave(lanes turns)
{
    const lanes phase = 2.0f * (turns - round_down(turns)) - 1.0f;
    return 4.0f * phase * (magnitude(phase) - 1.0f);
}

/* From 0 to 1, in patches that are a wave long and higher than wide. */
INLINE lanes patches(Span span, Waves waves)
{
    const lanes x = waves.per_cell * to_float(coordinate(span, 0)), y = 0.6f * waves.per_cell * span.at[1];
    const lanes first = wave(x + waves.phases[0] + 0.4f * wave(0.71f * y + waves.phases[2]));
    const lanes second = wave(y + waves.phases[1] + 0.5f * wave(0.43f * x + waves.phases[3]));
    return ease(1.2f * first * second + 0.3f);
}

/* `hottest` is in K above ambient, for a tone of 1. Between the patches the temperature is left free, so flames
 * flicker. */
__kernel void heat_bodies(__global float *heat, Grid grid, __global const float *portrait, Crop crop, float hottest,
                          float share, float flicker, Waves waves)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes mask = sample_plane(portrait, PORTRAIT_MASK, crop, span);
        if (!any_lane(mask > 0.0f)) continue;
        const lanes tone = sample_plane(portrait, PORTRAIT_TONE, crop, span);
        const lanes grip = share * mask * blend(1.0f, patches(span, waves), flicker);
        store(heat + span.index, blend(load(heat + span.index), hottest * (0.7f + 0.3f * tone), grip));
    }
}

/* Gusts are two crossed shear waves, each bent by a slower one. The projection turns them into eddies. `wind` and
 * `gusts` are the m/s that a step adds. */
__kernel void blow_on_bodies(__global float *velocity, Grid grid, __global const float *portrait, Crop crop,
                             Triple wind, float gusts, Waves waves)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes mask = sample_plane(portrait, PORTRAIT_MASK, crop, span);
        if (!any_lane(mask > 0.0f)) continue;
        FOR_EACH_AXIS (axis) {
            const lanes along = waves.per_cell * to_float(coordinate(span, axis)),
                        across = waves.per_cell * to_float(coordinate(span, 1 - axis));
            const lanes gust = wave(across + waves.phases[axis] + 0.3f * wave(0.62f * along + waves.phases[2 + axis]));
            __global float *face = velocity + axis * grid.plane + span.index;
            store(face, load(face) + mask * (wind.at[axis] + gusts * gust));
        }
    }
}
