/* Fuses the segmentation network's output and the background model into one mask. Each stage is a picture of RGBA
 * bytes, whose alpha is the mask so far. docs/contributors/vision.md has the method. */
#include "kernels/core/compute/pixels.cl"
#include "kernels/io/finder/mask.h"
#include "kernels/sim/vision/background_model.h"

#define BACKGROUND_ODDS 0.12f /* the likelihood ratio of a person where the picture matches the background */
#define CHANGE_ODDS 3.0f      /* and where it has changed in a way that no shadow would */
#define EDGE_LEVELS 18.0f     /* colours that are further apart lie on two sides of an edge */
#define SAME_LEVELS 14.0f     /* colours that are nearer show the same thing in two pictures */

INLINE int_lanes alpha_bits(int_lanes pixels)
{
    return pixels >> 24 & 255;
}

/* The range kernel of the bilateral filters: 1 / (1 + d² / levels²)², with d² the mean square difference over the
 * channels. */
INLINE lanes range_weight(int_lanes pixels, int_lanes others, float levels)
{
    lanes squares = 0.0f;
    UNROLLED_FOR (int k = 0; k < 3; k++) {
        const lanes difference = channel_of(pixels, k) - channel_of(others, k);
        squares += difference * difference;
    }
    const lanes weight = 1.0f / (1.0f + squares * (1.0f / (3 * levels * levels)));
    return weight * weight;
}

/* The mean of 2x2 pixels. Two channels add up in each word. */
__kernel void halve_picture(__global float *halved, PictureSize sides, __global const float *rgba, PictureSize full)
{
    const int y = get_global_id(1);
    FOR_EACH_SPAN (x, sides.width) {
        int_lanes red_blue = 0x20002, green_alpha = 0x20002;
        UNROLLED_FOR (int row = 0; row < 2; row++) {
            const int_lanes left = pixels_near(rgba, full.width, full.height, 2 * x, 2 * y + row);
            const int_lanes right = pixels_near(rgba, full.width, full.height, 2 * x + LANES, 2 * y + row);
            const int_lanes first = first_of_pairs(left, right), second = second_of_pairs(left, right);
            red_blue += (first & 0xff00ff) + (second & 0xff00ff);
            green_alpha += (first >> 8 & 0xff00ff) + (second >> 8 & 0xff00ff);
        }
        store_packed(halved + y * sides.width, x, sides.width,
                     (red_blue >> 2 & 0xff00ff) | (green_alpha >> 2 & 0xff00ff) << 8);
    }
}

/* Resamples the network's output on to the cells, with 0 outside its window. `probabilities` is NULL if it did not
 * run, and counts for nothing in a blank picture. */
__kernel void resample_probabilities(__global float *cells, PictureSize sides, __global const float *probabilities,
                                     PictureSize output, AffineMap map, __global const int *is_blank)
{
    const bool has_run = probabilities && !*is_blank;
    const float y = get_global_id(1) + 0.5f;
    FOR_EACH_SPAN (x, sides.width) {
        const lanes across = to_float(LANE_NUMBERS + x) + 0.5f;
        const lanes u = map.at[0][0] * across + (map.at[0][1] * y + map.at[0][2]);
        const lanes v = map.at[1][0] * across + (map.at[1][1] * y + map.at[1][2]);
        const int_lanes is_inside = (u >= (lanes)0.0f) & (u <= (lanes)(float)output.width) & (v >= (lanes)0.0f) &
                                    (v <= (lanes)(float)output.height);
        lanes probability = 0.0f;
        if (has_run && any_lane(is_inside)) {
            const lanes column = within(u - 0.5f, 0.0f, output.width - 1.001f),
                        row = within(v - 0.5f, 0.0f, output.height - 1.001f);
            const int_lanes at = to_int(row) * output.width + to_int(column);
            const lanes right = column - to_float(to_int(column)), down = row - to_float(to_int(row));
            __global const float *below = probabilities + output.width;
            probability = blend(blend(gather(probabilities, at), gather(probabilities + 1, at), right),
                                blend(gather(below, at), gather(below + 1, at), right), down);
        }
        store_alpha(cells + get_global_id(1) * sides.width, x, sides.width,
                    is_inside ? 255.0f * probability : (lanes)0.0f);
    }
}

/* Bayes's rule, with the network's probability p as the prior and a likelihood ratio L from the background model:
 * posterior = p L / (p L + 1 - p). */
__kernel void weigh_background(__global float *cells, PictureSize sides, __global const float *planes, int pitch,
                               int plane, __global const ModelState *model)
{
    if (model->is_paused) return;
    __global float *row = cells + get_global_id(1) * sides.width;
    FOR_EACH_SPAN (x, sides.width) {
        __global const float *at = planes + BACKGROUND_MARGIN + get_global_id(1) * pitch + x;
        const lanes probability = channel_of(pixels_at(row, x, sides.width), 3) * (1.0f / 255);
        const lanes changed = saturate(load(at + PLANE_CHANGE * plane));
        const lanes solid = saturate(load(at + PLANE_SOLID * plane) - 1.0f);
        const lanes evidence = blend(BACKGROUND_ODDS, 1.0f, changed * changed) * blend(1.0f, CHANGE_ODDS, solid);
        const lanes odds = probability * (load(at + PLANE_UNKNOWN * plane) > (lanes)0.0f ? (lanes)1.0f : evidence);
        store_alpha(row, x, sides.width, 255.0f * odds / (odds + 1.0f - probability));
    }
}

/* A joint bilateral filter (Petschnigg et al. 2004): a cell takes the mask of those nearby that have its colour, which
 * draws the mask's edge onto the picture's. */
__kernel void refine_edge(__global float *refined, __global const float *cells, PictureSize sides)
{
    const int y = get_global_id(1);
    FOR_EACH_SPAN (x, sides.width) {
        const int_lanes own = pixels_near(cells, sides.width, sides.height, x, y);
        int_lanes differs = 0;
        for (int corner = 0; corner < 4; corner++)
            differs |= own ^ pixels_near(cells, sides.width, sides.height, x + (corner & 1 ? 3 : -3),
                                         y + (corner & 2 ? 3 : -3));
        lanes mask = channel_of(own, 3);
        if (any_lane((differs < (int_lanes)0) | (magnitude(mask - 127.5f) < (lanes)110.0f))) {
            lanes sum = 3.0f * mask, weights = 3.0f;
            for (int down = -3; down <= 3; down += 2)
                for (int across = -3; across <= 3; across += 2) {
                    const int_lanes other = pixels_near(cells, sides.width, sides.height, x + across, y + down);
                    const lanes weight = range_weight(own, other, EDGE_LEVELS);
                    sum += weight * channel_of(other, 3);
                    weights += weight;
                }
            mask = sum / weights;
        }
        store_packed(refined + y * sides.width, x, sides.width, (own & 0xffffff) | as_channel(mask, 3));
    }
}

/* A motion-compensated temporal filter. It blends in the previous mask, fetched along the flow, as far as the colour
 * there is the same. Where the flow is wrong, the new mask counts at once, so nothing lags. `memory` is the old
 * mask's greatest weight. */
__kernel void filter_temporally(__global float *refined, __global const float *before, PictureSize sides,
                                __global const float *flow, FlowLayout layout, float memory)
{
    const int y = get_global_id(1);
    const float scale = (float)sides.width / layout.sides.width;
    __global const float *flow_row = flow + LESSER_OF((int)(y / scale), layout.sides.height - 1) * layout.pitch;
    __global float *row = refined + y * sides.width;
    FOR_EACH_SPAN (x, sides.width) {
        const int_lanes own = pixels_at(row, x, sides.width),
                        at_rest = pixels_at(before + y * sides.width, x, sides.width);
        if (!any_lane(magnitude(channel_of(own, 3) - channel_of(at_rest, 3)) > (lanes)8.0f)) continue;
        const lanes across = to_float(LANE_NUMBERS + x) + 0.5f;
        const int_lanes column = to_int(lesser(across / scale, layout.sides.width - 1.0f));
        lanes fetched[4];
        sample_pixels(before, sides.width, sides.height, across - scale * gather(flow_row, column),
                      y + 0.5f - scale * gather(flow_row + layout.plane, column), fetched);
        const int_lanes colour = as_channel(fetched[0], 0) | as_channel(fetched[1], 1) | as_channel(fetched[2], 2);
        /* A sure answer stands, even where a sleeve has the wall's colour. */
        const lanes mask = channel_of(own, 3), doubt = saturate(0.3f + mask * (255.0f - mask) * (1.0f / 8000));
        store_alpha(row, x, sides.width,
                    blend(mask, fetched[3], memory * doubt * range_weight(own, colour, SAME_LEVELS)));
    }
}

/* Sharpens the mask's edge, and adds the foreground that only the background model has found. */
__kernel void join_masks(__global float *joined, __global const float *steady, PictureSize sides)
{
    const int start = get_global_id(1) * sides.width;
    FOR_EACH_SPAN (x, sides.width) {
        const int_lanes own = pixels_at(steady + start, x, sides.width);
        const lanes people = 255.0f * ease((channel_of(own, 3) - 127.5f) * (1.0f / 150) + 0.5f);
        const lanes others = channel_of(pixels_at(joined + start, x, sides.width), 3);
        store_packed(joined + start, x, sides.width, (own & 0xffffff) | as_channel(greater(people, others), 3));
    }
}

/* Joint bilateral upsampling (Kopf et al. 2007) from the four nearest cells. `shrink` is pixels along a cell. */
__kernel void upsample_mask(__global float *rgba, PictureSize full, __global const float *cells, PictureSize sides,
                            int shrink)
{
    const float down = (get_global_id(1) + 0.5f) / shrink + 0.5f;
    const int upper = (int)down - 1;
    __global float *row = rgba + get_global_id(1) * full.width;
    FOR_EACH_SPAN (x, full.width) {
        const int first = (int)((x + 0.5f) / shrink + 0.5f) - 1;
        const int_lanes nearest = alpha_bits(pixels_near(cells, sides.width, sides.height, first, upper));
        int_lanes differs = 0;
        for (int corner = 1; corner < 4; corner++)
            differs |= nearest ^ alpha_bits(pixels_near(cells, sides.width, sides.height, first + corner % 2,
                                                        upper + corner / 2));
        lanes mask = to_float(nearest);
        if (any_lane(differs != (int_lanes)0)) {
            const int_lanes own = pixels_at(row, x, full.width);
            const lanes across = (to_float(LANE_NUMBERS + x) + 0.5f) / (float)shrink + 0.5f;
            const lanes left = to_float(to_int(across));
            lanes sum = 0.0f, weights = 0.0f;
            for (int corner = 0; corner < 4; corner++) {
                const int_lanes column = to_int(within(left + (float)(corner % 2 - 1), 0.0f, sides.width - 1.0f));
                const int line = GREATER_OF(LESSER_OF(upper + corner / 2, sides.height - 1), 0);
                const int_lanes other = as_int_lanes(gather(cells + line * sides.width, column));
                const lanes nearness = (corner % 2 ? across - left : 1.0f - (across - left)) *
                                       (corner / 2 ? down - (int)down : 1.0f - (down - (int)down));
                const lanes weight = nearness * (0.05f + range_weight(own, other, 2 * EDGE_LEVELS));
                sum += weight * channel_of(other, 3);
                weights += weight;
            }
            mask = sum / weights;
        }
        store_alpha(row, x, full.width, mask);
    }
}
