/* Composites the stack's slices front to back, by the emission-absorption model. */
#include "kernels/core/compute/pixels.cl"
#include "kernels/core/compute/sample_layer.cl"
#include "kernels/render/drawn_shape.cl"
#include "kernels/render/texels.h"
#include "kernels/render/volume/lighting.h"
#include "kernels/render/volume/shear_warp.h"

/* A flame glows in a thin front, where the burning fuel rises from FRONT_START by FRONT_WIDTH, and faintly within. */
#define FRONT_START 0.045f
#define FRONT_WIDTH 0.05f
#define FRONT_GLOW 3.2f
#define INNER_GLOW 0.22f
#define OPAQUE 0.004f /* a transmittance at which a ray may end */

INLINE lanes upper_of(lanes words)
{
    return words;
}

INLINE lanes lower_of(lanes words)
{
    return as_lanes(as_uint_lanes(words) << 16);
}

/* A work item has one row. A slice's extents include its border's two rows. */
__kernel void find_row_extents(__global RowExtent *extents, __global const float *stack, SliceStack layout,
                               int has_flames)
{
    const int row = (int)get_global_id(1) - 1, slice = get_global_id(2);
    __global const float *cells = stack + layout.origin + row * layout.pitch + slice * layout.slice;
    lanes ends[4] = {-1e6f, -1e6f, -1e6f, -1e6f};
    for (int x = 0; x < layout.cells[0]; x += LANES) {
        const lanes column = to_float(x + LANE_NUMBERS);
        const int_lanes has_smoke = lower_of(load(cells + STACK_BLUE_EXTINCTION * layout.plane + x)) > FAINTEST_SMOKE;
        const lanes flame = has_flames ? lower_of(load(cells + STACK_HEAT_FLAME * layout.plane + x)) : (lanes)0.0f;
        UNROLLED_FOR (int end = 0; end < 4; end++)
            ends[end] = (end < 2 ? has_smoke : flame > FRONT_START) ? greater(ends[end], end % 2 ? column : -column)
                                                                    : ends[end];
    }
    extents[slice * (layout.cells[1] + 2) + row + 1] =
        (RowExtent){{(int)-greatest_lane(ends[0]), (int)greatest_lane(ends[1])},
                    {(int)-greatest_lane(ends[2]), (int)greatest_lane(ends[3])}};
}

/* Where a span's rays meet a slice. */
typedef struct {
    int_lanes column;
    lanes right;
    float up;
} SliceTaps;

/* Bilinear interpolation of both halves of the words. `row` is the lower of the two. */
INLINE void sample_pair(__global const float *row, int pitch, SliceTaps taps, lanes *upper, lanes *lower)
{
#ifdef HAS_WINDOWS
    row += taps.column.s0;
    const int_lanes at = taps.column - taps.column.s0;
    const lanes below = load(row), above = load(row + pitch);
    const lanes uppers = blend(upper_of(below), upper_of(above), taps.up),
                lowers = blend(lower_of(below), lower_of(above), taps.up);
    *upper = blend(pick(uppers, uppers, at), pick(uppers, uppers, at + 1), taps.right);
    *lower = blend(pick(lowers, lowers, at), pick(lowers, lowers, at + 1), taps.right);
#else
    lanes corners[4];
    UNROLLED_FOR (int i = 0; i < 4; i++) corners[i] = gather(row + i % 2 + i / 2 * pitch, taps.column);
    *upper = blend(blend(upper_of(corners[0]), upper_of(corners[2]), taps.up),
                   blend(upper_of(corners[1]), upper_of(corners[3]), taps.up), taps.right);
    *lower = blend(blend(lower_of(corners[0]), lower_of(corners[2]), taps.up),
                   blend(lower_of(corners[1]), lower_of(corners[3]), taps.up), taps.right);
#endif
}

/* The integral of the glow over the burning fuel, from 0 up to `flame`. */
INLINE lanes glow_integral(lanes flame)
{
    const lanes past = greater(flame - FRONT_START, 0.0f);
    return FRONT_GLOW * FRONT_WIDTH / 1.5f * ease(past * (1.0f / FRONT_WIDTH)) + INNER_GLOW * past;
}

/* Pre-integration (Engel et al. 2001): the mean glow on the way between two slices, however thin the front is. */
INLINE lanes mean_glow(lanes before, lanes after)
{
    const lanes low = lesser(before, after) - 1e-3f, high = greater(before, after) + 1e-3f;
    return (glow_integral(high) - glow_integral(low)) / (high - low);
}

typedef struct {
    lanes light[3], transmittance;
    lanes flame, heat; /* in the slice before */
    lanes length, end; /* from slice to slice in longest sides; the slices' distance at which a solid is met */
} RayState;

/* Sphere tracing of the obstacles. Those that the plane of the rays' row misses cost a few scalar operations. */
INLINE lanes distance_to_solids(SliceStack layout, SliceRays rays, lanes u, float v, __global const Shape *shapes,
                                SunMap map)
{
    Rays world;
    UNROLLED_FOR (int k = 0; k < 3; k++)
        FOR_EACH_AXIS (axis) {
            if (layout.axes[k] != axis) continue;
            world.start.at[axis] = (rays.eye[k] + 0.5f) * rays.cell_size[k];
            world.direction.at[axis] = (k == 0 ? u : k == 1 ? (lanes)v : (lanes)rays.heading) * rays.cell_size[k];
        }
    const lanes per_metre = rough_inverse_root(u * u + v * v + 1.0f) / rays.cell_size[2];
    lanes end = 1e6f;
    for (int i = 0; i < rays.obstacle_count; i++) {
        __global const Shape *stored = shapes + i;
        const float above = stored->centre[layout.axes[1]] - (rays.eye[1] + 0.5f) * rays.cell_size[1];
        const float ahead = (stored->centre[layout.axes[2]] - (rays.eye[2] + 0.5f) * rays.cell_size[2]) * rays.heading;
        const float size = stored->radius + stored->half_sides[0] + stored->half_sides[1] + stored->half_sides[2];
        if ((above - v * ahead) * (above - v * ahead) > size * size * (1.0f + v * v)) continue;
        const Shape shape = as_drawn(*stored, map);
        RayInterval inside = clip_to_shape((RayInterval){(lanes)0.0f, end}, world, shape, 0.0f);
        for (int step = 0; step < 32 && any_lane(inside.near < inside.far); step++) {
            const lanes gap = stored_distance(shapes, shape, along_rays(world, inside.near), FLT_MAX) * per_metre;
            end = (inside.near < inside.far) & (gap < 0.03f) ? inside.near : end;
            inside.near = gap < 0.03f ? inside.far : inside.near + greater(gap, 0.12f);
        }
    }
    return end;
}

INLINE void cross_slice(RayState *ray, __global const float *row, SliceStack layout, SliceRays rays, SliceTaps taps,
                        float distance, bool has_smoke, bool has_flames)
{
    lanes source[3] = {0.0f, 0.0f, 0.0f}, extinction = 0.0f;
    if (has_smoke) {
        sample_pair(row + STACK_RED_GREEN * layout.plane, layout.pitch, taps, &source[0], &source[1]);
        sample_pair(row + STACK_BLUE_EXTINCTION * layout.plane, layout.pitch, taps, &source[2], &extinction);
    }
    if (has_flames) {
        lanes heat, flame;
        sample_pair(row + STACK_HEAT_FLAME * layout.plane, layout.pitch, taps, &heat, &flame);
        /* Hot gas absorbs as it emits (Kirchhoff's law), so a thick flame has just the colour of its temperature. */
        const lanes mean_heat = 0.5f * (heat + ray->heat),
                    opacity = rays.flame_opacity * mean_heat * mean_glow(ray->flame, flame);
        const lanes red = opacity * FLAME_RED(mean_heat);
        source[0] += red * rays.flame_tint[0];
        source[1] += red * rays.flame_tint[1] * greater(FLAME_GREEN_SHARE(mean_heat), 0.0f);
        source[2] += red * rays.flame_tint[2] * greater(FLAME_BLUE_SHARE(mean_heat), 0.0f);
        extinction += opacity;
        ray->flame = flame;
        ray->heat = heat;
    }
    /* (1 - exp(-depth)) / depth, with exp(depth) as its series up to the cube. */
    const lanes length = ray->length * saturate(ray->end - distance + 0.5f), depth = extinction * length;
    const lanes series = 1.0f + depth * (0.5f + depth * (1.0f / 6)),
                weight = ray->transmittance * series / (1.0f + depth * series);
    UNROLLED_FOR (int k = 0; k < 3; k++) ray->light[k] += weight * length * source[k];
    ray->transmittance -= weight * depth;
}

/* A CPU takes a batch of spans through each slice, so that it looks up the slice's extent once for them all. */
enum { RAY_SPANS = LANES == 1 ? 1 : 16 };

/* The spans of a batch, from the first to the last, whose rays meet these cells of a row. */
INLINE int2 spans_over(int first_cell, int last_cell, float start, float spans_per_cell)
{
    const float first = (first_cell - 1 - start) * spans_per_cell, last = (last_cell + 1 - start) * spans_per_cell;
    if (last < 0.0f || first >= RAY_SPANS || first > last) return (int2)(RAY_SPANS, -1);
    return (int2)((int)GREATER_OF(first, 0.0f), (int)LESSER_OF(last, RAY_SPANS - 1.0f));
}

/* Texels as shaders/scene3d/hdr_target.glsl reads them. */
__kernel void composite_slices(__global uint *texels, __global const float *stack, SliceStack layout, SliceRays rays,
                               __global const RowExtent *extents, __global const Shape *shapes, SunMap map)
{
    const float v = rays.low[1] + rays.step[1] * get_global_id(1);
    for (int x = get_global_id(0) * LANES; x < rays.size[0]; x += get_global_size(0) * LANES * RAY_SPANS) {
        const int span_count = LESSER_OF((rays.size[0] - x + LANES - 1) / LANES, RAY_SPANS);
        const float u = rays.low[0] + rays.step[0] * x;
        const lanes lane_offsets = rays.step[0] * to_float(LANE_NUMBERS);
        RayState states[RAY_SPANS];
        int started = 0; /* a bit for each span */
        int2 burning_before = (int2)(RAY_SPANS, -1);
        for (int step = 0; step < layout.cells[2]; step++) {
            const int slice = rays.heading > 0.0f ? step : layout.cells[2] - 1 - step;
            const float distance = (slice - rays.eye[2]) * rays.heading, y = rays.eye[1] + v * distance;
            if (distance < 1.0f || !(y > -1.0f && y < layout.cells[1])) continue;
            const int row = (int)(y + 1.0f) - 1;
            __global const RowExtent *below = extents + slice * (layout.cells[1] + 2) + row + 1, *above = below + 1;
            const float start = rays.eye[0] + u * distance, spans_per_cell = 1.0f / (LANES * rays.step[0] * distance);
            const int2 smoky = spans_over(LESSER_OF(below->smoke[0], above->smoke[0]),
                                          GREATER_OF(below->smoke[1], above->smoke[1]), start, spans_per_cell);
            const int2 alight = spans_over(LESSER_OF(below->flames[0], above->flames[0]),
                                           GREATER_OF(below->flames[1], above->flames[1]), start, spans_per_cell);
            /* A ray that has just left a flame has its front still to cross. */
            const int2 burning = (int2)(LESSER_OF(alight.x, burning_before.x), GREATER_OF(alight.y, burning_before.y));
            burning_before = alight;
            const int last = LESSER_OF(GREATER_OF(smoky.y, burning.y), span_count - 1);
            for (int n = LESSER_OF(smoky.x, burning.x); n <= last; n++) {
                RayState *ray = &states[LANES == 1 ? 0 : n];
                const lanes own_u = u + rays.step[0] * (n * LANES) + lane_offsets;
                if (!(started >> n & 1))
                    *ray = (RayState){{0.0f, 0.0f, 0.0f},
                                      1.0f,
                                      0.0f,
                                      0.0f,
                                      rays.cell * root(1.0f + own_u * own_u + v * v),
                                      distance_to_solids(layout, rays, own_u, v, shapes, map)};
                started |= 1 << n;
                if (!any_lane((ray->transmittance > OPAQUE) & (ray->end > distance - 0.5f))) continue;
                const lanes at = within(rays.eye[0] + own_u * distance, -1.0f, layout.cells[0]) + 1.0f;
                const SliceTaps taps = {to_int(at) - 1, at - to_float(to_int(at)), y - row};
                cross_slice(ray, stack + layout.origin + row * layout.pitch + slice * layout.slice, layout, rays, taps,
                            distance, n >= smoky.x && n <= smoky.y, n >= burning.x && n <= burning.y);
            }
        }
        for (int n = 0; n < span_count; n++) {
            const RayState *ray = &states[LANES == 1 ? 0 : n];
            lanes channels[4] = {0.0f, 0.0f, 0.0f, 0.0f};
            UNROLLED_FOR (int k = 0; k < 4; k++)
                if (started >> n & 1)
                    channels[k] = k < 3 ? root(greater(ray->light[k % 3], 0.0f) * (1.0f / MAX_RADIANCE))
                                        : 1.0f - ray->transmittance;
            store_shorts(texels + 2 * (get_global_id(1) * rays.pitch + x + n * LANES), channels);
        }
    }
}
