/* Adds up the splats of each tile, and packs it into the atlas. The sums are of integers, so the order of the splats
 * changes no bit. On a CPU one work item has a tile; on a GPU a work group shares its splats out. */
#pragma once

#include "kernels/render/points/spray_splats.cl"

#if LANES == 1
#define TILE_MEMORY __local
#define TILE_BARRIER() barrier(CLK_LOCAL_MEM_FENCE)
#else
#define TILE_MEMORY __private
#define TILE_BARRIER() ((void)0)
#endif

#define SPARSE_FOAM 1.2f /* the optical depth under which foam fades */
#define SUM_UNIT 2048.0f
/* A lone drop's weight at its own radius, and the slope there over that radius. */
#define RIM_SHARE (1.0f - 1.0f / (DROP_SUPPORT * DROP_SUPPORT))
#define RIM_WEIGHT (RIM_SHARE * RIM_SHARE)
#define RIM_SLOPE (4.0f * RIM_SHARE / (DROP_SUPPORT * DROP_SUPPORT))

/* All but the first and the last are sums of a value times the weight. */
enum { SUM_WEIGHT, SUM_FIRST, SUM_SECOND, SUM_RADIUS, SUM_DYE, SUM_NEAREST = SUM_DYE + 3, SUMS };
enum { ROW_SPANS = SPRAY_TILE / LANES, TILE_SPANS = SPRAY_TILE * ROW_SPANS };

typedef TILE_MEMORY int_lanes *TileSums; /* [sum][span] */

INLINE void add_to(TileSums sums, int sum, lanes value)
{
#if LANES == 1
    atomic_add(sums + sum * TILE_SPANS, to_int(value));
#else
    sums[sum * TILE_SPANS] += to_int(value);
#endif
}

INLINE void note_nearest(TileSums sums, int_lanes nearness)
{
#if LANES == 1
    atomic_max(sums + SUM_NEAREST * TILE_SPANS, nearness);
#else
    sums[SUM_NEAREST * TILE_SPANS] = GREATER_OF(sums[SUM_NEAREST * TILE_SPANS], nearness);
#endif
}

/* `box` is the part of the tile that the splat covers: x and y, and then their exclusive ends. */
INLINE void add_splat(TileSums sums, __global const Splat *splat, int2 corner, int4 box, bool is_drop, bool has_dye)
{
    const Splat own = *splat;
    for (int y = box.y; y < box.w; y++)
        for (int x = box.x / LANES * LANES; x < box.z; x += LANES) {
            const lanes right = to_float(corner.x + x + LANE_NUMBERS) + (0.5f - own.centre[0]);
            const float up = corner.y + y + 0.5f - own.centre[1];
            const lanes along = own.scales[0] * (right * own.heading[0] + up * own.heading[1]);
            const lanes across = own.scales[1] * (up * own.heading[0] - right * own.heading[1]);
            const lanes square = along * along + across * across, inside = greater(1.0f - square, 0.0f);
            lanes weight = SUM_UNIT * own.strength * inside * inside;
            if (LANES == 1 && !any_lane(weight >= (lanes)1.0f)) continue;
            const TileSums at = sums + y * ROW_SPANS + x / LANES;
            if (is_drop) {
                add_to(at, SUM_FIRST, weight * (along * own.heading[0] - across * own.heading[1]));
                add_to(at, SUM_SECOND, weight * (along * own.heading[1] + across * own.heading[0]));
                add_to(at, SUM_RADIUS, weight * own.values[0]);
            } else {
                weight *= 1.0f + own.ring * (24.0f * square * square - 0.75f);
                add_to(at, SUM_FIRST, weight * own.values[0]);
                add_to(at, SUM_SECOND, weight * own.values[1]);
            }
            add_to(at, SUM_WEIGHT, weight);
            note_nearest(at, weight >= 1.0f ? (int_lanes)own.nearness : (int_lanes)0);
            UNROLLED_FOR (int k = 0; k < 3; k++)
                if (has_dye) add_to(at, SUM_DYE + k, weight * ((own.dye >> 8 * k & 255) * (1.0f / 255)));
        }
}

INLINE int_lanes quantised(lanes share, int bits)
{
    return to_int(saturate(share) * (float)((1 << bits) - 1) + 0.5f);
}

/* Gives a span's texels, as their low and their high 32 bits. */
INLINE void pack_span(TileSums sums, bool is_drop, int_lanes words[2])
{
    const lanes weight = to_float(sums[SUM_WEIGHT * TILE_SPANS]), per_weight = 1.0f / greater(weight, 1.0f);
    const lanes first = per_weight * to_float(sums[SUM_FIRST * TILE_SPANS]);
    const lanes second = per_weight * to_float(sums[SUM_SECOND * TILE_SPANS]);
    if (is_drop) {
        const lanes radius = per_weight * to_float(sums[SUM_RADIUS * TILE_SPANS]),
                    drawn = greater(radius, LEAST_DROP_PIXELS);
        const lanes cover = saturate(0.5f + (weight * (1.0f / SUM_UNIT) - RIM_WEIGHT) * drawn * (1.0f / RIM_SLOPE));
        /* More weight than one drop has is the inside of a sheet, which is smooth. */
        const lanes slope = 0.5f * DROP_SUPPORT * (0.7f + 0.3f / greater(weight * (1.0f / SUM_UNIT), 1.0f));
        words[0] = quantised(cover * saturate(weight * (8.0f / SUM_UNIT)) * radius / drawn, 8) |
                   quantised(weight * (1.0f / SUM_UNIT / MAX_DROP_LAYERS), 8) << 8 |
                   quantised(0.5f + slope * first, 8) << 16 | quantised(0.5f + slope * second, 8) << 24;
    } else {
        /* A lone fleck of foam is a few clear bubbles, and only a raft of them is white. */
        const lanes depth = weight * (1.0f / SUM_UNIT),
                    sparse = SPARSE_FOAM * (1.0f - first) * saturate(1.0f - 30.0f * second);
        words[0] = quantised(saturation(depth * depth / (depth + sparse + 1e-6f)), 8) | quantised(first, 8) << 8 |
                   quantised(second, 8) << 16;
    }
    words[1] = sums[SUM_NEAREST * TILE_SPANS];
    UNROLLED_FOR (int k = 0; k < 3; k++)
        words[1] |= quantised(per_weight * to_float(sums[(SUM_DYE + k) * TILE_SPANS]), k == 1 ? 6 : 5)
                    << (k == 0   ? 16
                        : k == 1 ? 21
                                 : 27);
}

INLINE int4 box_in_tile(__global const Splat *splat, int2 corner)
{
    return (int4)(GREATER_OF(splat->low[0] - corner.x, 0), GREATER_OF(splat->low[1] - corner.y, 0),
                  LESSER_OF(splat->high[0] - corner.x, SPRAY_TILE), LESSER_OF(splat->high[1] - corner.y, SPRAY_TILE));
}

/* `boxes` gets the part of each tile of the atlas that shows anything, in pixels of the picture. Tiles past
 * `tile_room`, and splats past `list_room`, are left out. */
__kernel void splat_tiles(__global int *atlas, __global float4 *boxes, int tile_room, __global const int2 *counts,
                          __global const int *lists, int list_room, __global const Splat *splats, SprayView view)
{
    const int tile = get_global_id(1), member = get_local_id(0), members = get_local_size(0);
    const int2 start = counts[tile];
    if (counts[tile + 1].x == start.x || start.y >= tile_room || get_group_id(0) > 0) return;
    TILE_MEMORY int_lanes sums[SUMS * TILE_SPANS];
    TILE_MEMORY int shown; /* a bit for each column, and from bit 16 for each row */
    for (int i = member; i < SUMS * TILE_SPANS; i += members) sums[i] = 0;
    if (member == 0) shown = 0;
    TILE_BARRIER();

    const bool is_drop = tile / view.tiles == LAYER_DROPS;
    const int2 corner = SPRAY_TILE * (int2)(tile % view.tiles % view.columns, tile % view.tiles / view.columns);
    for (int i = start.x + member; i < LESSER_OF(counts[tile + 1].x, list_room); i += members) {
        __global const Splat *splat = splats + lists[i];
        if (is_drop)
            add_splat(sums, splat, corner, box_in_tile(splat, corner), true, view.has_dye);
        else
            add_splat(sums, splat, corner, box_in_tile(splat, corner), false, view.has_dye);
    }
    TILE_BARRIER();

    int_lanes own_shown = 0;
    for (int span = member; span < TILE_SPANS; span += members) {
        const int x = span % ROW_SPANS * LANES, y = span / ROW_SPANS;
        int_lanes words[2];
        pack_span(sums + span, is_drop, words);
        own_shown |= (words[0] & 255) != 0 ? (int_lanes)1 << (x + LANE_NUMBERS) | 1 << (16 + y) : 0;
        const LaneValues low = {as_lanes(words[0])}, high = {as_lanes(words[1])};
        __global int *to =
            atlas +
            2 * (((start.y / ATLAS_TILES * SPRAY_TILE + y) * ATLAS_TILES + start.y % ATLAS_TILES) * SPRAY_TILE + x);
        UNROLLED_FOR (int lane = 0; lane < LANES; lane++) {
            to[2 * lane] = as_int(low.at[lane]);
            to[2 * lane + 1] = as_int(high.at[lane]);
        }
    }
#if LANES == 1
    atomic_or(&shown, own_shown);
#else
    shown = bits_of_lanes(own_shown);
#endif
    TILE_BARRIER();
    if (member > 0) return;
    const uint columns = shown & 0xffff, rows = (uint)shown >> 16;
    boxes[start.y] = !shown ? (float4)0.0f
                            : (float4)(corner.x + 31 - clz(columns & -columns), corner.y + 31 - clz(rows & -rows),
                                       corner.x + 32 - clz(columns), corner.y + 32 - clz(rows));
}
