/* Grades a camera's picture into a portrait of the visitors. */
#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"
#include "kernels/sim/vision/portrait.h"

enum { TAPS = 12 };

/* Vogel's spiral in the unit disc. */
__constant float spiral[TAPS][2] = {{0.20f, 0.00f},   {-0.26f, 0.24f}, {0.04f, -0.45f}, {0.33f, 0.43f},
                                    {-0.60f, -0.11f}, {0.57f, -0.36f}, {-0.19f, 0.71f}, {-0.36f, -0.70f},
                                    {0.79f, 0.29f},   {-0.82f, 0.34f}, {0.40f, -0.85f}, {0.29f, 0.93f}};

typedef struct {
    lanes green; /* the mean over the visitors alone */
    lanes mask;
} Surround;

INLINE Surround surround_of(__global const float *colour, Grid grid, Span span, int reach)
{
    lanes green = 0.0f, mask = 0.0f, count = 1e-6f;
    for (int tap = 0; tap < TAPS; tap++) {
        const int across = (int)(spiral[tap][0] * reach), up = (int)(spiral[tap][1] * reach);
        if (span.at[1] + up < 0 || span.at[1] + up >= grid.cells[1]) continue;
        const int_lanes column = coordinate(span, 0) + across, is_inside = (column >= 0) & (column < grid.cells[0]);
        __global const float *at = colour + span.index + across + up * grid.stride[1];
        const lanes weight = is_inside ? load(at + PORTRAIT_MASK * grid.plane) : 0.0f;
        green += is_inside ? weight * load(at + grid.plane) : 0.0f;
        mask += weight;
        count += is_inside ? (lanes)1.0f : (lanes)0.0f;
    }
    return (Surround){green / (mask + 1e-6f), mask / count};
}

/* Unsharp masking, relative to the surround, so that eyes, folds and fingers show in any light. */
INLINE lanes tone_of(lanes luminance, lanes green, lanes surround)
{
    const lanes around = root(surround), detail = (root(green) - around) / (around + 0.12f);
    return 0.16f + 0.72f * root(luminance) + 0.7f * detail;
}

INLINE lanes colour_of_tone(const Grading *grading, lanes tone, int channel)
{
    lanes sum = grading->tones[0][channel];
    UNROLLED_FOR (int stop = 1; stop < TONE_STOPS; stop++)
        sum += (grading->tones[stop][channel] - grading->tones[stop - 1][channel]) *
               saturate(tone * (TONE_STOPS - 1) - (float)(stop - 1));
    return sum;
}

__kernel void grade_portrait(__global float *portrait, __global const float *colour, Grid grid, Grading grading)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        lanes seen[3];
        UNROLLED_FOR (int channel = 0; channel < 3; channel++)
            seen[channel] = load(colour + channel * grid.plane + span.index);
        /* The mask's soft edge holds some of the room's colour, so the mask is eroded. */
        const lanes mask = ease(2.0f * load(colour + PORTRAIT_MASK * grid.plane + span.index) - 0.9f);
        const lanes luminance = 0.2126f * seen[0] + 0.7152f * seen[1] + 0.0722f * seen[2];
        lanes rim = 0.0f, tone = root(luminance);
        if (any_lane(mask > 0.0f)) {
            const Surround surround = surround_of(colour, grid, span, grading.reach);
            rim = mask > 0.0f ? grading.rim * ease(2.0f * (1.0f - surround.mask)) : 0.0f;
            tone = blend(tone, tone_of(luminance, seen[1], surround.green), mask);
        }
        tone = saturate(blend(tone, 1.0f, lesser(rim, 1.0f)));

        /* Vividness steepens the contrast about a luminance of 1/4, and moves each colour away from its grey. */
        const lanes contrast = blend(1.0f, lesser(2.0f * root(luminance), 1.25f), lesser(grading.vividness, 1.0f));
        const lanes peak = greater(greater(seen[0], seen[1]), seen[2]), lighting = blend(grading.room, 1.0f, mask);
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            const lanes vivid = greater(blend(luminance, seen[channel], 1.0f + grading.vividness), 0.0f);
            /* The rim is the colour's own hue, cubed so that even grey cloth has one. */
            const lanes hue = lesser((vivid + 0.01f) / (peak + 0.01f), 1.1f),
                        own = contrast * vivid + rim * hue * hue * hue;
            lanes graded = grading.has_tones ? colour_of_tone(&grading, tone, channel) : own;
            /* The tone lifts them, so that dark clothes keep their folds. */
            if (grading.own_colours > 0.0f)
                graded = blend(graded, 1.6f * tone * tone * (vivid + 0.02f) / (0.5f * (peak + luminance) + 0.02f),
                               grading.own_colours);
            store(portrait + channel * grid.plane + span.index, grading.tint[channel] * lighting * graded);
        }
        store(portrait + PORTRAIT_MASK * grid.plane + span.index, mask);
        store(portrait + PORTRAIT_TONE * grid.plane + span.index, tone);
    }
}
