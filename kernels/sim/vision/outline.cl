/* A model of the empty room, cell by cell: comparing a picture with it, and learning from that picture. */
#include "kernels/sim/vision/outline.h"
#include "kernels/sim/vision/pixels.cl"

#define LEAST_TONES 5.0f   /* no smaller difference counts */
#define LEAST_SHARE 0.07f  /* nor one below this share of the brightness */
#define DEVIATIONS 3.0f    /* nor one within this much noise */
#define DEEPEST_SHADE 0.6f /* of the tone, which is a third of the light */
#define SETTLED 0.25f      /* seconds without change that make a cell still */
#define DOUBT_SECONDS 3.0f
#define LIKELY_PERSON 0.5f
#define UNCOVERED_SECONDS 0.3f /* without a person, after which what shows is taken for the room */

INLINE int row_start(OutlineGrid grid, int down)
{
    return OUTLINE_MARGIN + GREATER_OF(LESSER_OF((int)get_global_id(1) + down, grid.height - 1), 0) * grid.pitch;
}

/* Past the picture's sides, a cell sees its own column. */
INLINE lanes beside(__global const float *plane, OutlineGrid grid, int x, int across, int down)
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

/* `rgba` holds a pixel's four bytes in each float. */
__kernel void take_picture(__global float *planes, OutlineGrid grid, __global const float *rgba, int width, int height,
                           int heeds_people)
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
        if (heeds_people)
            store(planes + PLANE_PERSON * grid.plane + row_start(grid, 0) + x, channel_of(pixels[0], 3) * (1.0f / 255));
    }
}

__kernel void take_probes(__global LightProbe *probes, __global const float *planes, OutlineGrid grid)
{
    const int down = get_global_id(1), y = (2 * down + 1) * grid.height / (2 * PROBES_DOWN);
    for (int across = get_global_id(0); across < PROBES_ACROSS; across += get_global_size(0)) {
        __global const float *at =
            planes + OUTLINE_MARGIN + y * grid.pitch + (2 * across + 1) * grid.width / (2 * PROBES_ACROSS);
        __global LightProbe *probe = probes + down * PROBES_ACROSS + across;
        for (int channel = 0; channel < 3; channel++) {
            probe->seen[channel] = at[(PLANE_SEEN + channel) * grid.plane];
            probe->room[channel] = at[(PLANE_ROOM + channel) * grid.plane];
        }
        probe->cover = at[PLANE_COVER * grid.plane] + at[PLANE_UNKNOWN * grid.plane] +
                       (at[PLANE_PERSON * grid.plane] > LIKELY_PERSON);
    }
}

/* Brings the room into the new light, and gives it as the camera would show it. Where the room was clipped, less light
 * may show anything up to white. */
INLINE lanes relight(__global float *room, lanes seen, float gain)
{
    const lanes before = load(room), scaled = lesser(before * gain, 4.0f * TONE_WHITE);
    const lanes after = before > (lanes)TONE_CLIPPED ? greater(scaled, lesser(seen, before)) : scaled;
    store(room, after);
    return within(after, (lanes)TONE_BLACK, (lanes)TONE_WHITE);
}

/* A difference is split into one of brightness, which a shadow makes too, and one of hue, which it does not. */
__kernel void compare(__global float *planes, OutlineGrid grid, Lighting lighting, float contrast, float interval)
{
    const float gain = (lighting.gain[0] + lighting.gain[1] + lighting.gain[2]) / 3;
    /* No camera's tones scale exactly, so a jump of exposure calls for more. */
    const float share = LEAST_SHARE + 0.25f * GREATER_OF(gain - 1, 1 - gain);
    FOR_EACH_SPAN (x, grid.width) {
        __global float *at = planes + row_start(grid, 0) + x;
        lanes seen_squared = 0.0f, room_squared = 0.0f, product = 0.0f, grey = 0.0f;
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            const lanes seen = load(at + (PLANE_SEEN + channel) * grid.plane);
            const lanes room = relight(at + (PLANE_ROOM + channel) * grid.plane, seen, lighting.gain[channel]);
            seen_squared += seen * seen * (1.0f / 3);
            room_squared += room * room * (1.0f / 3);
            product += seen * room * (1.0f / 3);
            grey += seen * (1.0f / 3);
        }
        const lanes ratio = product / room_squared, hue_squared = greater(seen_squared - ratio * product, 0.0f);
        const lanes unrest = greater(load(at + PLANE_UNREST * grid.plane), lighting.noise * lighting.noise);
        const lanes floor_squared = LEAST_TONES * LEAST_TONES + DEVIATIONS * DEVIATIONS * unrest;
        const lanes bar = contrast * contrast * (1.0f - 0.35f * load(at + PLANE_COVER * grid.plane));
        const lanes bright_bar = bar * (floor_squared + share * share * room_squared);
        const lanes hue = hue_squared / (bar * (0.6f * floor_squared + 0.2f * share * share * seen_squared));
        const lanes change = hue + (ratio - 1.0f) * (ratio - 1.0f) * room_squared / bright_bar;
        const lanes beyond_shade = one_if((ratio < (lanes)DEEPEST_SHADE) | (ratio > (lanes)(1 / DEEPEST_SHADE)));
        const lanes most = 2.0f * one_if(load(at + PLANE_UNKNOWN * grid.plane) == (lanes)0.0f);
        store(at + PLANE_CHANGE * grid.plane, lesser(change, most));
        store(at + PLANE_SOLID * grid.plane, lesser(greater(hue, beyond_shade * change), most));

        const lanes held = load(at + PLANE_HELD * grid.plane) * gain;
        const int_lanes moved = (grey - held) * (grey - held) > 2.0f * floor_squared + share * share * grey * grey;
        store(at + PLANE_HELD * grid.plane, moved ? grey : blend(held, grey, 0.1f));
        store(at + PLANE_STILL * grid.plane, moved ? (lanes)0.0f : load(at + PLANE_STILL * grid.plane) + interval);
    }
}

INLINE lanes smoothed(__global const float *plane, OutlineGrid grid, int x)
{
    lanes sum = 0.0f;
    UNROLLED_FOR (int down = -1; down <= 1; down++)
        sum +=
            (down ? 1.0f / 16 : 1.0f / 8) * (beside(plane, grid, x, -1, down) + 2.0f * beside(plane, grid, x, 0, down) +
                                             beside(plane, grid, x, 1, down));
    return sum;
}

__kernel void sort_changes(__global float *kinds, __global const float *planes, OutlineGrid grid)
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

/* The steps across a cell in the picture and in the room, in tones, and that of their difference, in hundredths of the
 * brightness. */
INLINE int_lanes measure_edge(__global const float *planes, OutlineGrid grid, int x)
{
    lanes seen_step = 0.0f, room_step = 0.0f, sharpness = 0.0f, brightness = 0.0f;
    for (int channel = 0; channel < 3; channel++) {
        __global const float *seen = planes + (PLANE_SEEN + channel) * grid.plane;
        __global const float *room = planes + (PLANE_ROOM + channel) * grid.plane;
        brightness += within(beside(room, grid, x, 0, 0), (lanes)TONE_BLACK, (lanes)TONE_WHITE);
        UNROLLED_FOR (int across = 0; across <= 2; across += 2) {
            const int down = 2 - across;
            const lanes in_seen = beside(seen, grid, x, across, down) - beside(seen, grid, x, -across, -down);
            const lanes in_room = lesser(beside(room, grid, x, across, down), (lanes)TONE_WHITE) -
                                  lesser(beside(room, grid, x, -across, -down), (lanes)TONE_WHITE);
            seen_step += magnitude(in_seen);
            room_step += magnitude(in_room);
            sharpness += magnitude(in_seen - in_room);
        }
    }
    return as_byte(seen_step * (1.0f / 3), MARK_SEEN_STEP) | as_byte(room_step * (1.0f / 3), MARK_ROOM_STEP) |
           as_byte(100.0f * sharpness / brightness, MARK_SHARPNESS) | (int_lanes)MARK_BORDERS;
}

/* With `whole_edge`, what is still ends where only the light has changed, too. */
__kernel void mark_edges(__global float *marks, __global const float *kinds, __global const float *planes,
                         OutlineGrid grid, int whole_edge)
{
    FOR_EACH_SPAN (x, grid.width) {
        const lanes kind = beside(kinds, grid, x, 0, 0);
        const lanes least = lesser(lesser(beside(kinds, grid, x, -1, 0), beside(kinds, grid, x, 1, 0)),
                                   lesser(beside(kinds, grid, x, 0, -1), beside(kinds, grid, x, 0, 1)));
        const lanes outside =
            whole_edge ? (float)CHANGE_LIGHT * one_if(kind == (lanes)CHANGE_STILL) : (lanes)CHANGE_NONE;
        const int_lanes borders = (kind > (lanes)0.0f) & (least <= outside);
        int_lanes mark = to_int(kind);
        if (any_lane(borders)) mark |= borders ? measure_edge(planes, grid, x) : (int_lanes)0;
        store(marks + row_start(grid, 0) + x, as_lanes(mark));
    }
}

/* The share of the cells round this one that are shown, by binomial weights. */
INLINE lanes shown_nearby(__global const float *verdicts, OutlineGrid grid, int x)
{
    int_lanes sum = 0;
    UNROLLED_FOR (int down = -2; down <= 2; down++) {
        int_lanes row[5];
        UNROLLED_FOR (int i = 0; i < 5; i++)
            row[i] = as_int_lanes(beside(verdicts, grid, x, i - 2, down)) & (int_lanes)VERDICT_SHOWN;
        sum += (row[0] + row[4] + 4 * (row[1] + row[3]) + 6 * row[2]) * (down == 0 ? 6 : down * down == 1 ? 4 : 1);
    }
    return to_float(sum) * (1.0f / (256 * VERDICT_SHOWN));
}

/* 1 where the picture takes the room's place at once. Counts the time for which the room has been hidden. */
INLINE lanes gives_way(__global float *at, OutlineGrid grid, int_lanes verdict, Learning learning)
{
    const lanes is_hidden = one_if(verdict != (int_lanes)VERDICT_ROOM);
    const lanes hidden = is_hidden * (load(at + PLANE_HIDDEN * grid.plane) + learning.interval);
    const lanes still = lesser(load(at + PLANE_STILL * grid.plane), hidden);
    lanes patience = verdict == (int_lanes)VERDICT_DOUBTFUL ? (lanes)DOUBT_SECONDS : (lanes)learning.memory;
    patience = lesser(verdict == (int_lanes)VERDICT_GHOST ? (lanes)SETTLED : patience, learning.memory);
    /* A screen that was switched on never holds still, yet is no visitor. */
    const lanes yields =
        learning.restarts ? (lanes)1.0f : one_if((still > patience) | (hidden > (lanes)(5 * learning.memory)));
    store(at + PLANE_HIDDEN * grid.plane, hidden * (1.0f - yields));
    return yields;
}

/* Changes the share that the room takes up. Near a person it is none; but where the room is unknown, the picture stands
 * in for it. */
INLINE lanes spare_people(__global float *planes, OutlineGrid grid, int x, Learning learning, lanes share)
{
    __global float *at = planes + row_start(grid, 0) + x;
    lanes person = 0.0f;
    UNROLLED_FOR (int down = -2; down <= 2; down += 2)
        UNROLLED_FOR (int across = -2; across <= 2; across += 2)
            person = greater(person, beside(planes + PLANE_PERSON * grid.plane, grid, x, across, down));
    const lanes is_near = one_if(person > (lanes)LIKELY_PERSON);
    const lanes before = learning.restarts ? is_near : load(at + PLANE_UNKNOWN * grid.plane);
    const lanes is_unknown = one_if(before > (lanes)0.0f);
    store(at + PLANE_UNKNOWN * grid.plane,
          greater(is_unknown * is_near, before - learning.interval * (1.0f / UNCOVERED_SECONDS)));
    store(at + PLANE_HIDDEN * grid.plane, load(at + PLANE_HIDDEN * grid.plane) * (1.0f - is_near));
    return greater(share * (1.0f - is_near), is_unknown);
}

/* `outline` gets RGBA bytes, laid out as a plane is. */
__kernel void learn(__global float *outline, __global float *planes, __global const float *verdicts, OutlineGrid grid,
                    Learning learning)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int index = row_start(grid, 0) + x;
        __global float *at = planes + index;
        const int_lanes verdict = as_int_lanes(load(verdicts + index));
        /* This slope makes the edge one cell wide, so that its cover tells where it runs. */
        const lanes nearby = shown_nearby(verdicts, grid, x), cover = unit_range(0.5f + 2.7f * (nearby - 0.5f));
        const lanes clear = learning.share * one_if(nearby == (lanes)0.0f);
        const lanes empty = one_if(verdict == (int_lanes)VERDICT_ROOM);
        lanes share = greater(clear * (0.2f + 0.8f * empty), gives_way(at, grid, verdict, learning));
        if (learning.heeds_people) share = spare_people(planes, grid, x, learning, share);

        lanes stray = 0.0f;
        int_lanes bytes = to_int(cover * 255.0f + 0.5f) << 24;
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            __global float *room_at = at + (PLANE_ROOM + channel) * grid.plane;
            const lanes seen = load(at + (PLANE_SEEN + channel) * grid.plane), room = load(room_at);
            const lanes miss = seen - lesser(room, (lanes)TONE_WHITE);
            store(room_at, (seen > (lanes)TONE_CLIPPED) & (room > seen) & (share < (lanes)1.0f)
                               ? room
                               : blend(room, seen, share));
            stray += miss * miss * (1.0f / 3);
            bytes |= to_int(seen + (0.5f - TONE_BLACK)) << 8 * channel;
        }
        const lanes unrest = learning.restarts ? (lanes)0.0f : load(at + PLANE_UNREST * grid.plane);
        const lanes bounded = within(stray, 0.01f, 9.0f * unrest + LEAST_TONES * LEAST_TONES);
        store(at + PLANE_UNREST * grid.plane,
              blend(unrest, lesser(bounded, 400.0f), 0.5f * lesser(clear, share) * empty));
        store(at + PLANE_COVER * grid.plane, cover);
        store(outline + index, as_lanes(bytes));
    }
}
