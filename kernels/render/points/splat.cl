/* Adds marks up into a texture, where OpenGL would be slow. A band of rows belongs to one work item, which takes its
 * marks in their order and sums them in the cache. So there are no races, and the bits are the same each time. */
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
} Run;

INLINE Run run_between(float low, float high, int least, int limit)
{
    return (Run){GREATER_OF((int)(low + 0.5f), least), LESSER_OF((int)(high + 0.5f), limit)};
}

INLINE float low_edge(const Mark *mark, int axis)
{
    return mark->head[axis] + LESSER_OF(mark->tail[axis], 0.0f) - mark->radius;
}

INLINE float high_edge(const Mark *mark, int axis)
{
    return mark->head[axis] + GREATER_OF(mark->tail[axis], 0.0f) + mark->radius;
}

/* For its batch of marks and each band, a work item sets a bit for every mark that reaches into the band. */
__kernel void sort_marks(__global ulong *members, __global const Mark *marks, int count, Sheet sheet)
{
    const int first = get_global_id(0) * BATCH_MARKS;
    __global ulong *own = members + get_global_id(0) * sheet.bands * BATCH_WORDS;
    for (int word = 0; word < sheet.bands * BATCH_WORDS; word++) own[word] = 0;
    for (int i = 0; i < LESSER_OF(BATCH_MARKS, count - first); i++) {
        const Mark mark = marks[first + i];
        const Run rows = run_between(low_edge(&mark, 1), high_edge(&mark, 1), 0, sheet.height);
        if (rows.first >= rows.end) continue;
        const int top = (rows.end - 1) / BAND_ROWS;
        /* Most reach one band or two, and a loop's end would be hard to foresee. */
        own[top * BATCH_WORDS + i / 64] |= 1UL << i % 64;
        int band = rows.first / BAND_ROWS;
        do own[band * BATCH_WORDS + i / 64] |= 1UL << i % 64;
        while (++band < top);
    }
}

/* Each row of a band has four planes. Only a layer that covers uses the last. */
#define FOR_EACH_CHANNEL(channel, sheet) UNROLLED_FOR (int channel = 0; channel < 3 + (sheet).covers; channel++)

INLINE void add_paint(__global float *at, Sheet sheet, const Mark *mark, lanes cover)
{
    FOR_EACH_CHANNEL (channel, sheet)
        store(at + channel * sheet.pitch, load(at + channel * sheet.pitch) + cover * mark->paint[channel]);
}

INLINE lanes profile(lanes squared_distance, float per_squared_radius)
{
    const lanes inside = greater(1.0f - squared_distance * per_squared_radius, 0.0f);
    return inside * inside;
}

INLINE void add_sprite(__global float *sums, Sheet sheet, const Mark *mark, Run rows)
{
    const float per_squared_radius = 1.0f / (mark->radius * mark->radius);
    const Run columns = run_between(mark->head[0] - mark->radius, mark->head[0] + mark->radius, 0, sheet.width);
    for (int x = columns.first; x < columns.end; x += LANES) {
        const lanes right = to_float(x + LANE_NUMBERS) + (0.5f - mark->head[0]);
        for (int y = rows.first; y < rows.end; y++) {
            const float up = y + 0.5f - mark->head[1];
            add_paint(sums + (uint)y % BAND_ROWS * 4 * sheet.pitch + x, sheet, mark,
                      profile(right * right + up * up, per_squared_radius));
        }
    }
}

INLINE Run rows_met(const Mark *mark, int x, Run rows)
{
    const float slope = mark->tail[1] / mark->tail[0],
                middle = mark->head[1] + slope * (x + 0.5f * LANES - mark->head[0]);
    const float reach = mark->radius + GREATER_OF(slope, -slope) * (0.5f * LANES + mark->radius);
    return run_between(middle - reach, middle + reach, rows.first, rows.end);
}

INLINE void add_streak(__global float *sums, Sheet sheet, const Mark *mark, Run rows)
{
    const float tail_x = mark->tail[0], tail_y = mark->tail[1], radius = mark->radius;
    const float squared_length = tail_x * tail_x + tail_y * tail_y,
                per_squared_length = 1.0f / (squared_length + 1e-6f);
    const float per_squared_radius = 1.0f / (radius * radius);
    const float taper = squared_length / (squared_length + TAPER_RADII * radius * radius);
    const Run columns = run_between(low_edge(mark, 0), high_edge(mark, 0), 0, sheet.width);
    /* Each span visits only the rows where the line passes. */
    const bool is_cut = columns.end - columns.first > LANES && tail_x * tail_x > 1e-4f;
    for (int x = columns.first; x < columns.end; x += LANES) {
        const lanes right = to_float(x + LANE_NUMBERS) + (0.5f - mark->head[0]);
        const lanes along_row = right * (tail_x * per_squared_length);
        const Run met = is_cut ? rows_met(mark, x, rows) : rows;
        for (int y = met.first; y < met.end; y++) {
            const float up = y + 0.5f - mark->head[1];
            const lanes along = unit_range(along_row + up * (tail_y * per_squared_length));
            const lanes off_x = right - along * tail_x, off_y = up - along * tail_y;
            add_paint(sums + (uint)y % BAND_ROWS * 4 * sheet.pitch + x, sheet, mark,
                      profile(off_x * off_x + off_y * off_y, per_squared_radius) * (1.0f - taper * along));
        }
    }
}

INLINE void add_marks(__global float *sums, Sheet sheet, int band, __global const Mark *marks, const int *queue,
                      int count)
{
    for (int i = 0; i < count; i++) {
        const Mark mark = marks[queue[i]];
        const Run rows = run_between(low_edge(&mark, 1), high_edge(&mark, 1), band * BAND_ROWS, (band + 1) * BAND_ROWS);
        if (mark.tail[0] == 0.0f && mark.tail[1] == 0.0f)
            add_sprite(sums, sheet, &mark, rows);
        else
            add_streak(sums, sheet, &mark, rows);
    }
}

/* Marks wait in a queue while memory brings them. */
INLINE void add_band(__global float *sums, Sheet sheet, int band, __global const Mark *marks,
                     __global const ulong *members)
{
    const int words = sheet.batches * BATCH_WORDS;
    int queue[QUEUE], word = -1;
    for (ulong bits = 0; word < words;) {
        int waiting = 0;
        for (; waiting < QUEUE; bits &= bits - 1) {
            while (!bits && ++word < words) {
                __global const ulong *own = members + ((size_t)word / BATCH_WORDS * sheet.bands + band) * BATCH_WORDS;
                PREFETCH(own + 4 * sheet.bands * BATCH_WORDS);
                bits = own[word % BATCH_WORDS];
            }
            if (!bits) break;
            const int number = queue[waiting++] = 64 * word + LOWEST_BIT(bits);
            PREFETCH(marks[number].head);
            PREFETCH(&marks[number].radius);
        }
        add_marks(sums, sheet, band, marks, queue, waiting);
    }
}

INLINE lanes rough_root(lanes value)
{
    return value * rough_inverse_root(value + 1e-20f);
}

INLINE lanes encode(const lanes sum[4], bool covers)
{
    const lanes peak = greater(greater(sum[0], sum[1]), sum[2]);
    const lanes level = covers ? saturation(sum[3]) : lesser(peak * (1.0f / BRIGHTEST_MARKS), 1.0f);
    const int_lanes alpha = to_int(lesser(255.0f * rough_root(level) + (covers ? 0.5f : 0.999f), 255.0f));
    const lanes scale = covers ? 255.0f * rough_inverse_root(sum[3] + 1e-20f)
                               : 255.0f * 255.0f * rough_inverse_root(to_float(alpha * alpha) * BRIGHTEST_MARKS + 1.0f);
    uint_lanes texel = as_uint_lanes(alpha) << 24;
    UNROLLED_FOR (int channel = 0; channel < 3; channel++)
        texel |= as_uint_lanes(to_int(lesser(rough_root(sum[channel]) * scale + 0.5f, 255.0f))) << (uint)(8 * channel);
    return as_lanes(texel);
}

/* Leaves the band's sums cleared, but for the first row, which holds the sum of each column. */
INLINE void pack_band(__global float *texels, __global float *sums, Sheet sheet)
{
    for (int x = 0; x < sheet.pitch; x += LANES) {
        lanes columns[4] = {0.0f, 0.0f, 0.0f, 0.0f};
        for (int y = 0; y < BAND_ROWS; y++) {
            lanes sum[4] = {0.0f, 0.0f, 0.0f, 0.0f};
            FOR_EACH_CHANNEL (channel, sheet) {
                __global float *at = sums + (4 * y + channel) * sheet.pitch + x;
                columns[channel] += sum[channel] = load(at);
                store(at, 0.0f);
            }
            store(texels + y * sheet.pitch + x, encode(sum, sheet.covers));
        }
        UNROLLED_FOR (int channel = 0; channel < 4; channel++)
            store(sums + channel * sheet.pitch + x, columns[channel]);
    }
}

INLINE void pack_glow(__global float *texels, __global float *columns, Sheet sheet)
{
    for (int block = 0; block < sheet.glow_width; block += LANES) {
        const int_lanes first = to_int(lesser(to_float(block + LANE_NUMBERS), sheet.glow_width - 1)) * BAND_ROWS;
        lanes mean[4] = {0.0f, 0.0f, 0.0f, 0.0f};
        for (int x = 0; x < BAND_ROWS; x++)
            UNROLLED_FOR (int channel = 0; channel < 4; channel++)
                mean[channel] += gather(columns + channel * sheet.pitch + x, first) * (1.0f / (BAND_ROWS * BAND_ROWS));
        store(texels + block, encode(mean, sheet.covers));
    }
    for (int x = 0; x < 4 * sheet.pitch; x += LANES) store(columns + x, 0.0f);
}

/* `covers` is a constant, so each kind of layer gets loops of its own. */
INLINE void splat_bands(__global float *texels, __global float *sums, __global const Mark *marks,
                        __global const ulong *members, Sheet sheet, bool covers)
{
    const size_t band_texels = BAND_ROWS * sheet.pitch;
    sheet.covers = covers;
    for (int band = get_global_id(0); band < sheet.bands; band += get_global_size(0)) {
        add_band(sums, sheet, band, marks, members);
        pack_band(texels + band * band_texels, sums, sheet);
        pack_glow(texels + sheet.bands * band_texels + band * sheet.glow_pitch, sums, sheet);
    }
}

/* `all_sums` has a band for each work item, and is zero before and after. The glow's rows follow the picture's. */
__kernel void splat_marks(__global float *texels, __global float *all_sums, __global const Mark *marks,
                          __global const ulong *members, Sheet sheet)
{
    __global float *sums = all_sums + get_global_id(0) * 4 * BAND_ROWS * sheet.pitch;
    if (sheet.covers)
        splat_bands(texels, sums, marks, members, sheet, true);
    else
        splat_bands(texels, sums, marks, members, sheet, false);
}
