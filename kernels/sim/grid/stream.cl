/* How much of an emitter's value a cell takes in one step, so that the stream carries off speed × area of it.
 *
 * If the emitter's cross-section covers the fraction f of a cell's, the gas there should leave with f of the value. It
 * crosses a zone round the emitter along a chord L, and so is painted n = L / (|u| Δt) times. Each time it takes
 *
 *   share = 1 - (1 - f)^(1/n)
 *
 * To take f each time would saturate the edges, and make every emitter up to two cells too wide.
 *
 * That holds only if the gas there moves at |u|. So a thin emitter sets the velocity at once, in the whole zone. */
#pragma once

#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"
#include "kernels/sim/grid/stream.h"

INLINE lanes stream_share(Stream stream, Point point, float cell, bool is_velocity)
{
    lanes along = 0.0f, squares = 0.0f, inside = FLT_MAX, ahead = FLT_MAX, behind = FLT_MAX,
          across[3] = {(lanes)0.0f, (lanes)0.0f, (lanes)0.0f};
    FOR_EACH_AXIS (axis) {
        const lanes away = point.at[axis] - stream.centre[axis];
        const lanes above = point.at[axis] - stream.low[axis], below = stream.high[axis] - point.at[axis];
        const float direction = stream.direction[axis];
        along += away * direction;
        squares += away * away;
        UNROLLED_FOR (int slab = 0; slab < 3; slab++) across[slab] += away * stream.normals[slab][axis];
        inside = lesser(inside, lesser(above, below));
        if (direction == 0.0f) continue;
        ahead = lesser(ahead, direction > 0.0f ? below / direction : above / -direction);
        behind = lesser(behind, direction > 0.0f ? above / direction : below / -direction);
    }
    const lanes radial = greater(squares - along * along, 0.0f);
    lanes margin = stream.disc > 0.0f ? stream.disc - root(radial) : (lanes)FLT_MAX;
    UNROLLED_FOR (int slab = 0; slab < 3; slab++)
        if (stream.half_widths[slab] > 0.0f)
            margin = lesser(margin, stream.half_widths[slab] - magnitude(across[slab]));
    if (stream.ball > 0.0f) {
        const lanes half_chord = root(greater(stream.ball * stream.ball - radial, 0.0f));
        ahead = lesser(ahead, half_chord - along);
        behind = lesser(behind, half_chord + along);
        inside = lesser(inside, stream.ball - root(squares));
    }
    const lanes in_section = saturate(0.5f + margin / cell), in_zone = saturate(0.5f + inside / cell);
    if (is_velocity) return in_section * in_zone;
    const lanes covered = stream.strength * in_section;
    const int_lanes is_partial = (covered > 0.0f) & (covered < 0.999f) & (in_zone > 0.0f);
    const lanes whole = covered < 0.999f ? 0.0f : in_zone;
    if (!any_lane(is_partial)) return whole;
    const lanes per_step = in_zone * stream.travel / greater(ahead + behind, cell);
    return is_partial ? 1.0f - exp(log(greater(1.0f - covered, 1e-3f)) * per_step) : whole;
}
