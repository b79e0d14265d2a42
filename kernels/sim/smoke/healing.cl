/* Healing in 2D: the dye relaxes toward a pattern wherever the flow is calm, and there the flow comes to rest. */
#include "kernels/core/compute/pixels.cl"
#include "kernels/core/compute/sample.cl"
#include "kernels/core/scene/pigment.cl"
#include "kernels/core/scene/shape.cl"
#include "kernels/sim/grid/planes.h"
#include "kernels/sim/smoke/healing.h"

INLINE lanes srgb_decode(lanes level)
{
    const lanes curve = pow((greater(level, 0.0f) + 0.055f) * (1.0f / 1.055f), (lanes)2.4f);
    return level < (lanes)0.04045f ? level * (1.0f / 12.92f) : curve;
}

INLINE lanes srgb_encode(lanes light)
{
    const lanes curve = 1.055f * pow(within(light, 1e-6f, 1.0f), (lanes)(1.0f / 2.4f)) - 0.055f;
    return light < (lanes)0.0031308f ? 12.92f * light : curve;
}

/* A box filter over a cell. `rgba` is premultiplied. Gives the linear colour, and returns the coverage. */
INLINE lanes filter_picture(__global const float *rgba, Shape shape, PatternLayer layer, Point centre, lanes colour[3])
{
    const int width = shape.texels[0], height = shape.texels[1], count = layer.samples * layer.samples;
    const float per_metre = 1.0f / texel_size(shape);
    lanes sums[4] = {(lanes)0.0f, (lanes)0.0f, (lanes)0.0f, (lanes)0.0f};
    for (int i = 0; i < count; i++) {
        const float right = ((i % layer.samples + 0.5f) / layer.samples - 0.5f) * layer.cell_size.at[0];
        const float up = ((i / layer.samples + 0.5f) / layer.samples - 0.5f) * layer.cell_size.at[1];
        const lanes x = 0.5f * width + (centre.at[0] + right - shape.centre[0]) * per_metre;
        const lanes y = 0.5f * height - (centre.at[1] + up - shape.centre[1]) * per_metre;
        const lanes inside = saturate(lesser(lesser(x, width - x), lesser(y, height - y)) + 0.5f);
        lanes channels[4];
        sample_pixels(rgba, width, height, x, y, channels);
        UNROLLED_FOR (int k = 0; k < 4; k++) sums[k] += inside * channels[k];
    }
    UNROLLED_FOR (int k = 0; k < 3; k++) colour[k] = srgb_decode(sums[k] / (sums[3] + 1e-9f));
    return sums[3] / (255.0f * count);
}

/* `rgba` is NULL unless the shape is a picture. Paint is blended in sRGB, as a drawing program does, and stored as its
 * difference from the ground until pattern_to_pigment. */
__kernel void draw_pattern(__global float *pattern, Grid grid, PatternLayer layer, __global const Shape *shapes,
                           Shape shape, __global const float *rgba)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const Point centre = place_of(span, -1, layer.cell_size);
        if (!any_lane(shape_distance(shape, centre) < (lanes)(2.0f * layer.edge))) continue;
        lanes colour[3] = {(lanes)1.0f, (lanes)1.0f, (lanes)1.0f}, coverage;
        if (rgba)
            coverage = filter_picture(rgba, shape, layer, centre, colour);
        else
            coverage = saturate(0.5f - stored_distance(shapes, shape, centre, layer.edge) / layer.edge);
        if (layer.is_pigment) coverage *= LESSER_OF(layer.thickness, 1.0f);
        UNROLLED_FOR (int k = 0; k < 3; k++) {
            __global float *at = pattern + k * grid.plane + span.index;
            lanes value = colour[k] * layer.colour[k];
            if (layer.is_pigment) value = srgb_encode(value) - srgb_encode((lanes)layer.ground[k]);
            store(at, blend(load(at), value, coverage));
        }
        __global float *thickness = pattern + PATTERN_THICKNESS * grid.plane + span.index;
        store(thickness, blend(load(thickness), GREATER_OF(layer.thickness, 1.0f), coverage));
    }
}

/* Paint of thickness t < 1 is drawn with K/S = dye + (1 - t) ground. This solves that for the dye, so that edges and
 * translucent parts look as they were drawn. Where the dye would be negative, the paint is made thicker. */
__kernel void pattern_to_pigment(__global float *pattern, Grid grid, Triple ground_colour)
{
    lanes ground[3], levels[3];
    UNROLLED_FOR (int k = 0; k < 3; k++) levels[k] = srgb_encode(ground[k] = (lanes)ground_colour.at[k]);
    to_pigment(ground);
    FOR_EACH_SPAN (x, grid.cells[0]) {
        __global float *cell = pattern + own_span(grid, x).index;
        lanes thickness = load(cell + PATTERN_THICKNESS * grid.plane), wanted[3];
        const lanes is_painted = thickness > (lanes)0.0f ? (lanes)1.0f : (lanes)0.0f;
        if (!any_lane(thickness > (lanes)0.0f)) continue;
        UNROLLED_FOR (int k = 0; k < 3; k++) wanted[k] = srgb_decode(levels[k] + load(cell + k * grid.plane));
        to_pigment(wanted);
        UNROLLED_FOR (int k = 0; k < 3; k++) thickness = greater(1.0f - wanted[k] / ground[k], thickness);
        UNROLLED_FOR (int k = 0; k < 3; k++)
            store(cell + k * grid.plane,
                  is_painted * (greater(thickness, 1.0f) * wanted[k] - saturate(1.0f - thickness) * ground[k]));
        store(cell + PATTERN_THICKNESS * grid.plane, is_painted * thickness);
    }
}

INLINE lanes healed_share(HealingStep step, lanes squared_speed)
{
    return saturation(step.amount / (1.0f + squared_speed * step.per_calm * step.per_calm));
}

INLINE void relax(__global float *at, lanes target, lanes share)
{
    store(at, blend(load(at), target, share));
}

/* `coat` is NULL unless the dye is pigment. Speeds are the displacements of this step, in the flow's cells. */
__kernel ANY_GROUP void heal_dye(__global float *dye, __global float *coat, __global const float *pattern, Grid grid,
                                 HealingStep step, float water, __global const float *displacements, Grid flow_grid,
                                 Triple ratio)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        lanes square = 0.0f;
        if (step.per_calm > 0.0f) {
            Sample moved[2];
            sample(displacements, flow_grid, rescaled(grid, span, ratio), LINEAR_TAPS, 2, SAMPLE_IN_LINE, moved);
            square = moved[0].value * moved[0].value + moved[1].value * moved[1].value;
        }
        const lanes share = healed_share(step, square);
        UNROLLED_FOR (int k = 0; k < 3; k++)
            relax(dye + k * grid.plane + span.index, load(pattern + k * grid.plane + span.index), share);
        if (!coat) continue;
        const lanes thickness = load(pattern + PATTERN_THICKNESS * grid.plane + span.index);
        relax(coat + COAT_THICKNESS * grid.plane + span.index, thickness, share);
        relax(coat + COAT_WATER * grid.plane + span.index, water * saturate(thickness), share);
    }
}

/* Damps calm flow. A face reads its neighbours, so `to` is another buffer. */
__kernel ANY_GROUP void settle_flow(__global float *to, __global const float *velocity, Grid grid, HealingStep step)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 1) {
        const Span span = own_span(grid, x);
        FOR_EACH_AXIS (axis) {
            const lanes along = load(velocity + axis * grid.plane + span.index);
            const lanes across = 0.5f * (centred(velocity, grid, span.index, 1 - axis) +
                                         centred(velocity, grid, span.index - stride_of(grid, axis), 1 - axis));
            const lanes settled = along * (1.0f - healed_share(step, along * along + across * across));
            /* Denormal numbers are slow, and a fluid at rest would be full of them. */
            store(to + axis * grid.plane + span.index, magnitude(settled) < (lanes)1e-12f ? (lanes)0.0f : settled);
        }
    }
}
