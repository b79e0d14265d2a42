/* Splats sprites into a texture, where software OpenGL would be slow. A band of rows belongs to one work item, which
 * takes its sprites in their order and sums them in the cache. So there are no races, and the bits are the same each
 * time. */
#include "kernels/core/compute/maths.cl"
#include "kernels/render/points/sprites.h"

enum { QUEUE = NATIVE_VECTORS ? 32 : 1 };

#if NATIVE_VECTORS
#define LOWEST_BIT(bits) __builtin_ctzl(bits)
#else
#define LOWEST_BIT(bits) (63 - (int)clz((bits) & -(bits)))
#endif

/* The pixels whose centres lie between two places, and from `least` up to but not including `limit`. */
typedef struct {
    int first, end;
} PixelRange;

INLINE PixelRange pixels_between(float low, float high, int least, int limit)
{
    return (PixelRange){GREATER_OF((int)(low + 0.5f), least), LESSER_OF((int)(high + 0.5f), limit)};
}

INLINE float low_edge(const Sprite *sprite, int axis)
{
    return sprite->head[axis] + LESSER_OF(sprite->tail[axis], 0.0f) - sprite->radius;
}

INLINE float high_edge(const Sprite *sprite, int axis)
{
    return sprite->head[axis] + GREATER_OF(sprite->tail[axis], 0.0f) + sprite->radius;
}

/* Binning: for its batch of sprites and each band, a work item sets a bit for every sprite that reaches into the
 * band. */
__kernel void bin_sprites(__global ulong *bins, __global const Sprite *sprites, int count, SplatTarget target)
{
    const int first = get_global_id(0) * BATCH_SPRITES;
    __global ulong *own = bins + get_global_id(0) * target.bands * BATCH_WORDS;
    for (int word = 0; word < target.bands * BATCH_WORDS; word++) own[word] = 0;
    for (int i = 0; i < LESSER_OF(BATCH_SPRITES, count - first); i++) {
        const Sprite sprite = sprites[first + i];
        const PixelRange rows = pixels_between(low_edge(&sprite, 1), high_edge(&sprite, 1), 0, target.height);
        if (rows.first >= rows.end) continue;
        const int top = (rows.end - 1) / BAND_ROWS;
        /* Most sprites reach one band or two. Setting the top one apart keeps the loop's branch predictable. */
        own[top * BATCH_WORDS + i / 64] |= 1UL << i % 64;
        int band = rows.first / BAND_ROWS;
        do own[band * BATCH_WORDS + i / 64] |= 1UL << i % 64;
        while (++band < top);
    }
}

/* Each row of a band has four planes. Only a layer that covers uses the last. */
#define FOR_EACH_CHANNEL(channel, target) UNROLLED_FOR (int channel = 0; channel < 3 + (target).covers; channel++)

INLINE void add_paint(__global float *at, SplatTarget target, const Sprite *sprite, lanes cover)
{
    FOR_EACH_CHANNEL (channel, target)
        store(at + channel * target.pitch, load(at + channel * target.pitch) + cover * sprite->paint[channel]);
}

INLINE lanes profile(lanes squared_distance, float per_squared_radius)
{
    const lanes inside = greater(1.0f - squared_distance * per_squared_radius, 0.0f);
    return inside * inside;
}

INLINE void add_disc(__global float *sums, SplatTarget target, const Sprite *sprite, PixelRange rows)
{
    const float per_squared_radius = 1.0f / (sprite->radius * sprite->radius);
    const PixelRange columns =
        pixels_between(sprite->head[0] - sprite->radius, sprite->head[0] + sprite->radius, 0, target.width);
    for (int x = columns.first; x < columns.end; x += LANES) {
        const lanes right = to_float(x + LANE_NUMBERS) + (0.5f - sprite->head[0]);
        for (int y = rows.first; y < rows.end; y++) {
            const float up = y + 0.5f - sprite->head[1];
            add_paint(sums + (uint)y % BAND_ROWS * 4 * target.pitch + x, target, sprite,
                      profile(right * right + up * up, per_squared_radius));
        }
    }
}

INLINE PixelRange rows_met(const Sprite *sprite, int x, PixelRange rows)
{
    const float slope = sprite->tail[1] / sprite->tail[0],
                middle = sprite->head[1] + slope * (x + 0.5f * LANES - sprite->head[0]);
    const float reach = sprite->radius + GREATER_OF(slope, -slope) * (0.5f * LANES + sprite->radius);
    return pixels_between(middle - reach, middle + reach, rows.first, rows.end);
}

INLINE void add_streak(__global float *sums, SplatTarget target, const Sprite *sprite, PixelRange rows)
{
    const float tail_x = sprite->tail[0], tail_y = sprite->tail[1], radius = sprite->radius;
    const float squared_length = tail_x * tail_x + tail_y * tail_y,
                per_squared_length = 1.0f / (squared_length + 1e-6f);
    const float per_squared_radius = 1.0f / (radius * radius);
    const float taper = squared_length / (squared_length + TAPER_RADII * radius * radius);
    const PixelRange columns = pixels_between(low_edge(sprite, 0), high_edge(sprite, 0), 0, target.width);
    /* Each span visits only the rows where the line passes. */
    const bool is_cut = columns.end - columns.first > LANES && tail_x * tail_x > 1e-4f;
    for (int x = columns.first; x < columns.end; x += LANES) {
        const lanes right = to_float(x + LANE_NUMBERS) + (0.5f - sprite->head[0]);
        const lanes along_row = right * (tail_x * per_squared_length);
        const PixelRange met = is_cut ? rows_met(sprite, x, rows) : rows;
        for (int y = met.first; y < met.end; y++) {
            const float up = y + 0.5f - sprite->head[1];
            const lanes along = saturate(along_row + up * (tail_y * per_squared_length));
            const lanes off_x = right - along * tail_x, off_y = up - along * tail_y;
            add_paint(sums + (uint)y % BAND_ROWS * 4 * target.pitch + x, target, sprite,
                      profile(off_x * off_x + off_y * off_y, per_squared_radius) * (1.0f - taper * along));
        }
    }
}

INLINE void add_sprites(__global float *sums, SplatTarget target, int band, __global const Sprite *sprites,
                        const int *queue, int count)
{
    for (int i = 0; i < count; i++) {
        const Sprite sprite = sprites[queue[i]];
        const PixelRange rows =
            pixels_between(low_edge(&sprite, 1), high_edge(&sprite, 1), band * BAND_ROWS, (band + 1) * BAND_ROWS);
        if (sprite.tail[0] == 0.0f && sprite.tail[1] == 0.0f)
            add_disc(sums, target, &sprite, rows);
        else
            add_streak(sums, target, &sprite, rows);
    }
}

/* Sprites wait in a queue while they are prefetched. */
INLINE void add_band(__global float *sums, SplatTarget target, int band, __global const Sprite *sprites,
                     __global const ulong *bins)
{
    const int words = target.batches * BATCH_WORDS;
    int queue[QUEUE], word = -1;
    for (ulong bits = 0; word < words;) {
        int waiting = 0;
        for (; waiting < QUEUE; bits &= bits - 1) {
            while (!bits && ++word < words) {
                __global const ulong *own = bins + ((size_t)word / BATCH_WORDS * target.bands + band) * BATCH_WORDS;
                PREFETCH(own + 4 * target.bands * BATCH_WORDS);
                bits = own[word % BATCH_WORDS];
            }
            if (!bits) break;
            const int number = queue[waiting++] = 64 * word + LOWEST_BIT(bits);
            PREFETCH(sprites[number].head);
            PREFETCH(&sprites[number].radius);
        }
        add_sprites(sums, target, band, sprites, queue, waiting);
    }
}

INLINE lanes rough_root(lanes value)
{
    return value * rough_inverse_root(value + 1e-20f);
}

INLINE lanes encode(const lanes sum[4], bool covers)
{
    const lanes peak = greater(greater(sum[0], sum[1]), sum[2]);
    const lanes level = covers ? saturation(sum[3]) : lesser(peak * (1.0f / MAX_SPRITE_RADIANCE), 1.0f);
    const int_lanes alpha = to_int(lesser(255.0f * rough_root(level) + (covers ? 0.5f : 0.999f), 255.0f));
    const lanes scale =
        covers ? 255.0f * rough_inverse_root(sum[3] + 1e-20f)
               : 255.0f * 255.0f * rough_inverse_root(to_float(alpha * alpha) * MAX_SPRITE_RADIANCE + 1.0f);
    uint_lanes texel = as_uint_lanes(alpha) << 24;
    UNROLLED_FOR (int channel = 0; channel < 3; channel++)
        texel |= as_uint_lanes(to_int(lesser(rough_root(sum[channel]) * scale + 0.5f, 255.0f))) << (uint)(8 * channel);
    return as_lanes(texel);
}

/* Leaves the band's sums cleared, but for the first row, which holds the sum of each column. */
INLINE void pack_band(__global float *texels, __global float *sums, SplatTarget target)
{
    for (int x = 0; x < target.pitch; x += LANES) {
        lanes columns[4] = {0.0f, 0.0f, 0.0f, 0.0f};
        for (int y = 0; y < BAND_ROWS; y++) {
            lanes sum[4] = {0.0f, 0.0f, 0.0f, 0.0f};
            FOR_EACH_CHANNEL (channel, target) {
                __global float *at = sums + (4 * y + channel) * target.pitch + x;
                columns[channel] += sum[channel] = load(at);
                store(at, 0.0f);
            }
            store(texels + y * target.pitch + x, encode(sum, target.covers));
        }
        UNROLLED_FOR (int channel = 0; channel < 4; channel++)
            store(sums + channel * target.pitch + x, columns[channel]);
    }
}

INLINE void pack_coarse(__global float *texels, __global float *columns, SplatTarget target)
{
    for (int block = 0; block < target.coarse_width; block += LANES) {
        const int_lanes first = to_int(lesser(to_float(block + LANE_NUMBERS), target.coarse_width - 1)) * BAND_ROWS;
        lanes mean[4] = {0.0f, 0.0f, 0.0f, 0.0f};
        for (int x = 0; x < BAND_ROWS; x++)
            UNROLLED_FOR (int channel = 0; channel < 4; channel++)
                mean[channel] += gather(columns + channel * target.pitch + x, first) * (1.0f / (BAND_ROWS * BAND_ROWS));
        store(texels + block, encode(mean, target.covers));
    }
    for (int x = 0; x < 4 * target.pitch; x += LANES) store(columns + x, 0.0f);
}

/* `covers` is a constant, so each kind of layer gets loops of its own. */
INLINE void splat_bands(__global float *texels, __global float *sums, __global const Sprite *sprites,
                        __global const ulong *bins, SplatTarget target, bool covers)
{
    const size_t band_texels = BAND_ROWS * target.pitch;
    target.covers = covers;
    for (int band = get_global_id(0); band < target.bands; band += get_global_size(0)) {
        add_band(sums, target, band, sprites, bins);
        pack_band(texels + band * band_texels, sums, target);
        pack_coarse(texels + target.bands * band_texels + band * target.coarse_pitch, sums, target);
    }
}

/* `all_sums` has a band for each work item, and is zero before and after. The coarse texture's rows follow the
 * picture's. */
__kernel void splat_sprites(__global float *texels, __global float *all_sums, __global const Sprite *sprites,
                            __global const ulong *bins, SplatTarget target)
{
    __global float *sums = all_sums + get_global_id(0) * 4 * BAND_ROWS * target.pitch;
    if (target.covers)
        splat_bands(texels, sums, sprites, bins, target, true);
    else
        splat_bands(texels, sums, sprites, bins, target, false);
}
