/* paint_shape for a box, a sphere or a cylinder among obstacles: its stream or its margin stops at walls. */
#pragma once

#include "kernels/sim/grid/anchor_places.cl"
#include "kernels/sim/grid/paint_span.cl"
#include "kernels/sim/grid/stream.cl"
#include "kernels/sim/shapes/walled_off.cl"

/* With `has_anchors`, the field is one of the velocity's cells, so that a cut cell is judged by its anchor. */
__kernel void paint_near_solids(__global float *field, Grid grid, Paint paint, __global const Shape *store, Shape shape,
                                float growth, Flicker flicker, Stream stream, Barriers barriers,
                                __global const float *anchors, int has_anchors)
{
    const float cell = paint.cell_size.at[0];
    FOR_EACH_SPAN (x, paint.width) {
        const Span span = painted_span(grid, paint, x);
        lanes share = 0.0f, level = 1.0f;
#pragma nounroll
        for (int channel = 0; channel < paint.channels; channel++) {
            if (channel == 0 || paint.staggered) {
                Point point = place_of(span, paint.staggered ? channel : -1, paint.cell_size);
                share = stream.travel > 0.0f ? stream_share(stream, point, cell, paint.staggered)
                                             : saturate(0.5f - (shape_distance(shape, point) - growth) / cell);
                level = flicker_level(flicker, point, share);
                if (has_anchors) point = anchor_place(anchors + span.index, point, cell);
                share = is_walled_off(store, barriers, shape, point, share > 0.0f) ? 0.0f : share;
            }
            const float value = channel == 0 ? paint.values[0] : channel == 1 ? paint.values[1] : paint.values[2];
            blend_into(field + channel * grid.plane + span.index, level * value, share);
        }
    }
}
