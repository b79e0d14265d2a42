/* Background subtraction with one running Gaussian for each cell (Wren et al. 1997), and a shadow test that splits
 * each difference into brightness and chromaticity distortion (Horprasert, Harwood and Davis 1999). */
#include "kernels/core/compute/pixels.cl"
#include "kernels/sim/vision/background_model.h"
#include "kernels/sim/vision/foreground_regions.cl"
#include "kernels/sim/vision/illumination.cl"

#define LEAST_TONES 5.0f       /* no smaller difference is a change */
#define LEAST_FRACTION 0.07f   /* nor is one below this fraction of the brightness */
#define DEVIATIONS 3.0f        /* nor one within this many standard deviations */
#define DEEPEST_SHADE 0.6f     /* the darkest shadow, as a ratio of tones: a third of the light */
#define SETTLED 0.25f          /* seconds without change that make a cell still */
#define DOUBT_SECONDS 3.0f     /* of rest, after which doubtful foreground is absorbed */
#define UNCOVERED_SECONDS 0.3f /* without a person, after which a cell counts as known background */

INLINE int row_start(BackgroundGrid grid, int down)
{
    return BACKGROUND_MARGIN + GREATER_OF(LESSER_OF((int)get_global_id(1) + down, grid.height - 1), 0) * grid.pitch;
}

/* Loads a span at an offset. Where the offset leads past the picture's side, a cell reads its own column. */
INLINE lanes load_offset(__global const float *plane, BackgroundGrid grid, int x, int across, int down)
{
    __global const float *at = plane + row_start(grid, down) + x;
    if (across == 0 || (x + across >= 0 && x + across + LANES <= grid.width)) return load(at + across);
    const int_lanes column = LANE_NUMBERS + (x + across);
    return (column >= (int_lanes)0) & (column < (int_lanes)grid.width) ? load(at + across) : load(at);
}

INLINE lanes one_if(int_lanes mask)
{
    return mask ? (lanes)1.0f : (lanes)0.0f;
}

INLINE int_lanes sum_of_pairs(int_lanes left, int_lanes right)
{
    return first_of_pairs(left, right) + second_of_pairs(left, right);
}

/* Converts the picture to tones, at half size if the grid is smaller. `rgba` holds a pixel's four bytes in each
 * float. */
__kernel void take_picture(__global float *planes, BackgroundGrid grid, __global const float *rgba, int width,
                           int height, int uses_person_mask)
{
    const int y = get_global_id(1), halves = grid.width < width || grid.height < height;
    __global const float *upper = rgba + (y << halves) * width;
    __global const float *lower = upper + (halves && 2 * y + 1 < height ? width : 0);
    FOR_EACH_SPAN (x, grid.width) {
        int_lanes pixels[4];
        UNROLLED_FOR (int i = 0; i < 4; i++)
            pixels[i] = pixels_at(i & 1 ? lower : upper, halves ? 2 * x + i / 2 * LANES : x, width);
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            int_lanes levels[4];
            UNROLLED_FOR (int i = 0; i < 4; i++) levels[i] = pixels[i] >> 8 * channel & 255;
            const int_lanes sum = halves ? sum_of_pairs(levels[0] + levels[1], levels[2] + levels[3]) : 4 * levels[0];
            store(planes + (PLANE_SEEN + channel) * grid.plane + row_start(grid, 0) + x,
                  to_float(sum) * 0.25f + (float)TONE_BLACK);
        }
        if (uses_person_mask)
            store(planes + PLANE_PERSON * grid.plane + row_start(grid, 0) + x, channel_of(pixels[0], 3) * (1.0f / 255));
    }
}

/* Scales the background by the illumination's gain, and returns it as the camera would show it. Where the background
 * was clipped, less light may show anything up to white. */
INLINE lanes relight(__global float *background, lanes seen, float gain)
{
    const lanes before = load(background), scaled = lesser(before * gain, 4.0f * TONE_WHITE);
    const lanes after = before > (lanes)TONE_CLIPPED ? greater(scaled, lesser(seen, before)) : scaled;
    store(background, after);
    return within(after, (lanes)TONE_BLACK, (lanes)TONE_WHITE);
}

/* With the picture I and the background B as RGB vectors, the brightness distortion is ratio = I · B / |B|², and the
 * chromaticity distortion is |I - ratio B|. A shadow causes only the first. */
__kernel void compare(__global float *planes, BackgroundGrid grid, __global const ModelState *state, float contrast,
                      float interval)
{
    if (state->is_paused) return;
    const Illumination illumination = state->illumination;
    const float gain = (illumination.gain[0] + illumination.gain[1] + illumination.gain[2]) / 3;
    /* No camera's tones scale exactly, so a jump of exposure raises the threshold. */
    const float tolerance = LEAST_FRACTION + 0.25f * GREATER_OF(gain - 1, 1 - gain);
    FOR_EACH_SPAN (x, grid.width) {
        __global float *at = planes + row_start(grid, 0) + x;
        lanes seen_squared = 0.0f, background_squared = 0.0f, product = 0.0f, grey = 0.0f;
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            const lanes seen = load(at + (PLANE_SEEN + channel) * grid.plane);
            const lanes background =
                relight(at + (PLANE_BACKGROUND + channel) * grid.plane, seen, illumination.gain[channel]);
            seen_squared += seen * seen * (1.0f / 3);
            background_squared += background * background * (1.0f / 3);
            product += seen * background * (1.0f / 3);
            grey += seen * (1.0f / 3);
        }
        const lanes ratio = product / background_squared, hue_squared = greater(seen_squared - ratio * product, 0.0f);
        const lanes variance = greater(load(at + PLANE_VARIANCE * grid.plane), illumination.noise * illumination.noise);
        const lanes floor_squared = LEAST_TONES * LEAST_TONES + DEVIATIONS * DEVIATIONS * variance;
        const lanes threshold = contrast * contrast * (1.0f - 0.35f * load(at + PLANE_COVERAGE * grid.plane));
        const lanes brightness_threshold = threshold * (floor_squared + tolerance * tolerance * background_squared);
        const lanes hue =
            hue_squared / (threshold * (0.6f * floor_squared + 0.2f * tolerance * tolerance * seen_squared));
        const lanes change = hue + (ratio - 1.0f) * (ratio - 1.0f) * background_squared / brightness_threshold;
        const lanes beyond_shade = one_if((ratio < (lanes)DEEPEST_SHADE) | (ratio > (lanes)(1 / DEEPEST_SHADE)));
        const lanes most = 2.0f * one_if(load(at + PLANE_UNKNOWN * grid.plane) == (lanes)0.0f);
        store(at + PLANE_CHANGE * grid.plane, lesser(change, most));
        store(at + PLANE_SOLID * grid.plane, lesser(greater(hue, beyond_shade * change), most));

        const lanes held = load(at + PLANE_HELD * grid.plane) * gain;
        const int_lanes moved =
            (grey - held) * (grey - held) > 2.0f * floor_squared + tolerance * tolerance * grey * grey;
        store(at + PLANE_HELD * grid.plane, moved ? grey : blend(held, grey, 0.1f));
        store(at + PLANE_STILL * grid.plane, moved ? (lanes)0.0f : load(at + PLANE_STILL * grid.plane) + interval);
    }
}

INLINE lanes smoothed(__global const float *plane, BackgroundGrid grid, int x)
{
    lanes sum = 0.0f;
    UNROLLED_FOR (int down = -1; down <= 1; down++)
        sum += (down ? 1.0f / 16 : 1.0f / 8) *
               (load_offset(plane, grid, x, -1, down) + 2.0f * load_offset(plane, grid, x, 0, down) +
                load_offset(plane, grid, x, 1, down));
    return sum;
}

/* Writes each cell's ChangeKind, from the evidence after a 3x3 binomial filter. */
__kernel void classify_changes(__global float *kinds, __global const float *planes, BackgroundGrid grid)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = row_start(grid, 0) + x;
        const int_lanes changed = smoothed(planes + PLANE_CHANGE * grid.plane, grid, x) > (lanes)1.0f;
        lanes kind = one_if(changed);
        if (any_lane(changed))
            kind += kind * one_if(smoothed(planes + PLANE_SOLID * grid.plane, grid, x) > (lanes)0.9f) *
                    (1.0f + one_if(load(planes + PLANE_STILL * grid.plane + at) > (lanes)SETTLED));
        store(kinds + at, kind);
    }
}

INLINE int_lanes as_byte(lanes value, int shift)
{
    return to_int(within(value, 0.0f, 127.0f)) << shift;
}

/* Packs three gradient magnitudes into a mark: the picture's and the background's, in tones, and that of their
 * difference, in hundredths of the brightness. */
INLINE int_lanes measure_edge(__global const float *planes, BackgroundGrid grid, int x)
{
    lanes seen_step = 0.0f, background_step = 0.0f, sharpness = 0.0f, brightness = 0.0f;
    for (int channel = 0; channel < 3; channel++) {
        __global const float *seen = planes + (PLANE_SEEN + channel) * grid.plane;
        __global const float *background = planes + (PLANE_BACKGROUND + channel) * grid.plane;
        brightness += within(load_offset(background, grid, x, 0, 0), (lanes)TONE_BLACK, (lanes)TONE_WHITE);
        UNROLLED_FOR (int across = 0; across <= 2; across += 2) {
            const int down = 2 - across;
            const lanes in_seen = load_offset(seen, grid, x, across, down) - load_offset(seen, grid, x, -across, -down);
            const lanes in_background = lesser(load_offset(background, grid, x, across, down), (lanes)TONE_WHITE) -
                                        lesser(load_offset(background, grid, x, -across, -down), (lanes)TONE_WHITE);
            seen_step += magnitude(in_seen);
            background_step += magnitude(in_background);
            sharpness += magnitude(in_seen - in_background);
        }
    }
    return as_byte(seen_step * (1.0f / 3), MARK_SEEN_STEP) |
           as_byte(background_step * (1.0f / 3), MARK_BACKGROUND_STEP) |
           as_byte(100.0f * sharpness / brightness, MARK_SHARPNESS) | (int_lanes)MARK_BORDERS;
}

/* Measures the edge at each changed cell that borders the background. With `whole_edge`, a still cell also counts as
 * bordering where its neighbour is only a change of light. */
__kernel void mark_edges(__global float *marks, __global const float *kinds, __global const float *planes,
                         BackgroundGrid grid, int whole_edge)
{
    FOR_EACH_SPAN (x, grid.width) {
        const lanes kind = load_offset(kinds, grid, x, 0, 0);
        const lanes least = lesser(lesser(load_offset(kinds, grid, x, -1, 0), load_offset(kinds, grid, x, 1, 0)),
                                   lesser(load_offset(kinds, grid, x, 0, -1), load_offset(kinds, grid, x, 0, 1)));
        const lanes outside =
            whole_edge ? (float)CHANGE_LIGHT * one_if(kind == (lanes)CHANGE_STILL) : (lanes)CHANGE_NONE;
        const int_lanes borders = (kind > (lanes)0.0f) & (least <= outside);
        int_lanes mark = to_int(kind);
        if (any_lane(borders)) mark |= borders ? measure_edge(planes, grid, x) : (int_lanes)0;
        store(marks + row_start(grid, 0) + x, as_lanes(mark));
    }
}

/* The fraction of foreground around each cell, by a 5x5 binomial filter. */
INLINE lanes foreground_nearby(__global const float *labels, BackgroundGrid grid, int x)
{
    int_lanes sum = 0;
    UNROLLED_FOR (int down = -2; down <= 2; down++) {
        int_lanes row[5];
        UNROLLED_FOR (int i = 0; i < 5; i++)
            row[i] = as_int_lanes(load_offset(labels, grid, x, i - 2, down)) & (int_lanes)LABEL_FOREGROUND;
        sum += (row[0] + row[4] + 4 * (row[1] + row[3]) + 6 * row[2]) * (down == 0 ? 6 : down * down == 1 ? 4 : 1);
    }
    return to_float(sum) * (1.0f / (256 * LABEL_FOREGROUND));
}

/* Returns 1 where the picture replaces the background at once. Also counts how long the background has been hidden. */
INLINE lanes absorbs(__global float *at, BackgroundGrid grid, int_lanes label, ModelUpdate update, bool restarts)
{
    const lanes is_hidden = one_if(label != (int_lanes)LABEL_BACKGROUND);
    const lanes hidden = is_hidden * (load(at + PLANE_HIDDEN * grid.plane) + update.interval);
    const lanes still = lesser(load(at + PLANE_STILL * grid.plane), hidden);
    lanes absorb_after = label == (int_lanes)LABEL_DOUBTFUL ? (lanes)DOUBT_SECONDS : (lanes)update.memory;
    absorb_after = lesser(label == (int_lanes)LABEL_GHOST ? (lanes)SETTLED : absorb_after, update.memory);
    /* A screen that was switched on never holds still, yet is no visitor. So five times the memory absorbs anything. */
    const lanes absorbed =
        restarts ? (lanes)1.0f : one_if((still > absorb_after) | (hidden > (lanes)(5 * update.memory)));
    store(at + PLANE_HIDDEN * grid.plane, hidden * (1.0f - absorbed));
    return absorbed;
}

/* Returns the learning rate with people masked out. It is 0 near a person, and 1 where the background is still
 * unknown, so that the picture stands in for it. */
INLINE lanes mask_people(__global float *planes, BackgroundGrid grid, int x, ModelUpdate update, bool restarts,
                         lanes rate)
{
    __global float *at = planes + row_start(grid, 0) + x;
    lanes person = 0.0f;
    UNROLLED_FOR (int down = -2; down <= 2; down += 2)
        UNROLLED_FOR (int across = -2; across <= 2; across += 2)
            person = greater(person, load_offset(planes + PLANE_PERSON * grid.plane, grid, x, across, down));
    const lanes is_near = one_if(person > (lanes)LIKELY_PERSON);
    const lanes before = restarts ? is_near : load(at + PLANE_UNKNOWN * grid.plane);
    const lanes is_unknown = one_if(before > (lanes)0.0f);
    store(at + PLANE_UNKNOWN * grid.plane,
          greater(is_unknown * is_near, before - update.interval * (1.0f / UNCOVERED_SECONDS)));
    store(at + PLANE_HIDDEN * grid.plane, load(at + PLANE_HIDDEN * grid.plane) * (1.0f - is_near));
    return greater(rate * (1.0f - is_near), is_unknown);
}

/* Updates the running mean and variance, mean += rate (picture - mean), away from the foreground. `outline` gets the
 * picture as RGBA bytes with the coverage in alpha. */
__kernel void update_model(__global float *outline, __global float *planes, __global const float *labels,
                           __global const ModelState *state, BackgroundGrid grid, ModelUpdate update)
{
    __global float *outline_row = outline + get_global_id(1) * grid.width;
    const bool restarts = state->restarts, is_paused = state->is_paused;
    const float learning_rate = state->rate;
    FOR_EACH_SPAN (x, grid.width) {
        if (is_paused) {
            store_packed(outline_row, x, grid.width, 0);
            continue;
        }
        const int index = row_start(grid, 0) + x;
        __global float *at = planes + index;
        const int_lanes label = as_int_lanes(load(labels + index));
        /* This slope makes the edge one cell wide, so that the coverage locates it to a fraction of a cell. */
        const lanes nearby = foreground_nearby(labels, grid, x), cover = saturate(0.5f + 2.7f * (nearby - 0.5f));
        const lanes clear = learning_rate * one_if(nearby == (lanes)0.0f);
        const lanes empty = one_if(label == (int_lanes)LABEL_BACKGROUND);
        lanes rate = greater(clear * (0.2f + 0.8f * empty), absorbs(at, grid, label, update, restarts));
        if (update.uses_person_mask) rate = mask_people(planes, grid, x, update, restarts, rate);

        lanes mean_square = 0.0f;
        int_lanes bytes = to_int(cover * 255.0f + 0.5f) << 24;
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            __global float *background_at = at + (PLANE_BACKGROUND + channel) * grid.plane;
            const lanes seen = load(at + (PLANE_SEEN + channel) * grid.plane), background = load(background_at);
            const lanes residual = seen - lesser(background, (lanes)TONE_WHITE);
            store(background_at, (seen > (lanes)TONE_CLIPPED) & (background > seen) & (rate < (lanes)1.0f)
                                     ? background
                                     : blend(background, seen, rate));
            mean_square += residual * residual * (1.0f / 3);
            bytes |= to_int(seen + (0.5f - TONE_BLACK)) << 8 * channel;
        }
        const lanes variance = restarts ? (lanes)0.0f : load(at + PLANE_VARIANCE * grid.plane);
        const lanes bounded = within(mean_square, 0.01f, 9.0f * variance + LEAST_TONES * LEAST_TONES);
        store(at + PLANE_VARIANCE * grid.plane,
              blend(variance, lesser(bounded, 400.0f), 0.5f * lesser(clear, rate) * empty));
        store(at + PLANE_COVERAGE * grid.plane, cover);
        store_packed(outline_row, x, grid.width, bytes);
    }
}
