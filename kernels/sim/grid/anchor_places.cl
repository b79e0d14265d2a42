/* Reads where the anchors of anchors.cl lie. */
#pragma once

#include "kernels/sim/grid/anchors.h"
#include "kernels/sim/shapes/barriers.cl"

/* The way from a cell's centre to an anchor, in cells; 0 for NO_ANCHOR. */
INLINE Point anchor_offset(int_lanes anchor)
{
    Point offset;
    FOR_EACH_AXIS (axis) offset.at[axis] = anchor == NO_ANCHOR ? 0.0f : 0.5f * to_float(anchor >> 2 * axis & 3) - 0.5f;
    return offset;
}

/* Where the anchors of a span's cells lie, in m. */
INLINE Point anchor_place(__global const float *anchors, Point centre, float cell)
{
    return moved(centre, cell, anchor_offset(as_int_lanes(load(anchors)) >> ANCHOR_SHIFT & NO_ANCHOR));
}
