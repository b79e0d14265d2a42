/* Sources: blends a field toward given values inside a shape or under a brush. Unlike a sum, a blend is bounded. */
#include "kernels/core/scene/pigment.h"
#include "kernels/sim/grid/paint_span.cl"
#include "kernels/sim/grid/stream.cl"
#include "kernels/sim/grid/trail.cl"

#define STREAKS_PER_RADIUS 2.3f /* streaks across a brush's radius */
#define HAIRS_PER_RADIUS 11.0f

INLINE lanes value_at(__global const Shape *shapes, Shape shape, Paint paint, Span span, int channel)
{
    if (!paint.own_colours) return paint.values[channel];
    const Point centre = place_of(span, -1, paint.cell_size);
    const lanes own = sdf_value(shapes, shape, centre, 1 + channel) * paint.values[channel];
    if (DIMENSIONS == 3 || paint.thickness == 0.0f) return own;
    const lanes next =
        channel == 2 ? own : sdf_value(shapes, shape, centre, 2 + channel) * paint.values[(channel + 1) % 3];
    const lanes band = BAND_OF(saturate(own), saturate(next));
    return paint.thickness * ABSORPTION_OF(band);
}

/* `edge` is the width of the shape's soft edge, and `growth` is how far that edge lies outside the shape, in metres. */
__kernel void paint_shape(__global float *field, Grid grid, Paint paint, __global const Shape *shapes, Shape shape,
                          Trail trail, float edge, float growth, Flicker flicker, Stream stream)
{
    FOR_EACH_SPAN (x, paint.width) {
        const Span span = painted_span(grid, paint, x);
        lanes share = 0.0f, level = 1.0f;
        NARROW_UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            if (channel >= paint.channels) break;
            if (channel == 0 || paint.staggered) {
                const Point point = place_of(span, paint.staggered ? channel : -1, paint.cell_size);
                share =
                    stream.travel > 0.0f
                        ? stream_share(stream, point, edge, paint.staggered)
                        : saturate(0.5f -
                                   (swept_distance(shapes, shape, trail, point, edge + fabs(growth)) - growth) / edge);
                level = flicker_level(flicker, point, share);
                if (paint.amount > 0.0f) share = saturation(paint.amount * share);
            }
            if (!any_lane(share > 0.0f)) continue;
            blend_into(field + channel * grid.plane + span.index, level * value_at(shapes, shape, paint, span, channel),
                       share);
        }
    }
}

/* The brush's footprint integrated along its line, so that a stroke cut into pieces leaves the same mark. */
INLINE lanes brush_coverage(Brush brush, Point point)
{
    lanes along = 0.0f, squares = 0.0f, deep = 0.0f;
    FOR_EACH_AXIS (axis) {
        const lanes away = (point.at[axis] - brush.start[axis]) * (1.0f / brush.radius);
        along += away * brush.direction[axis];
        squares += away * away;
        if (DIMENSIONS == 3) deep += away * brush.sight[axis];
    }
    squares -= deep * deep;
    const lanes steepness = brush.is_flat ? 4.0f : 1.0f,
                across = saturate(steepness * (1.0f - squares + along * along));
    const float length = brush.length / brush.radius;
    const lanes passed = ease(0.5f + 0.5f * along) - ease(0.5f + 0.5f * (along - length));
    const lanes round = saturate(steepness * (1.0f - squares));
    /* A brush at rest has no line to integrate along. */
    return length > 1e-3f ? across * across * across * passed / length : 0.75f * round * round * round;
}

/* Value noise from 0 to 1 across a brush. */
INLINE lanes hair_gap(lanes at)
{
    const lanes whole = round_down(at);
    const uint_lanes hair = as_uint_lanes(to_int(whole) + 100);
    return ease(blend(hash_unit(hair), hash_unit(hair + 1), ease(at - whole)));
}

__kernel void paint_stroke(__global float *field, Grid grid, Paint paint, Brush brush)
{
    FOR_EACH_SPAN (x, paint.width) {
        const Span span = painted_span(grid, paint, x);
        const Point centre = place_of(span, -1, paint.cell_size);
        lanes left = 0.0f;
        FOR_EACH_AXIS (axis) left += (centre.at[axis] - brush.start[axis]) * brush.left[axis];
        if (!any_lane(magnitude(left) < (lanes)(brush.radius + paint.cell_size.at[0]))) continue;
        left = within(left / brush.radius, -1.0f, 1.0f);
        const lanes streak = STREAKS_PER_RADIUS * left;
        lanes level = 1.0f - brush.streaks * ease(magnitude(2.0f * (streak - round_down(streak)) - 1.0f));
        if (brush.bristles > 0.0f) level *= 1.0f - brush.bristles * hair_gap(HAIRS_PER_RADIUS * left + brush.splay);
        lanes share = 0.0f;
        NARROW_UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            if (channel >= paint.channels) continue;
            if (channel == 0 || paint.staggered)
                share = saturation(brush.amount * brush_coverage(brush, place_of(span, paint.staggered ? channel : -1,
                                                                                 paint.cell_size)));
            blend_into(field + channel * grid.plane + span.index,
                       level * (paint.values[channel] + within(2.0f * left, -1.0f, 1.0f) * brush.spread[channel]),
                       share);
        }
    }
}
