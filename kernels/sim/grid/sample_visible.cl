/* Linear interpolation that leaves out the values beyond a wall, after Guendelman, Selle, Losasso and Fedkiw (2005). */
#pragma once

#include "kernels/core/compute/sample.cl"
#include "kernels/sim/grid/anchor_places.cl"

/* A point outside the obstacles, in m, and its clearance. */
typedef struct {
    Point at;
    lanes clearance;
} Eye;

typedef struct {
    lanes sums[3], weight; /* of the visible taps; the sums are weighted */
    int_lanes is_partial;  /* a tap was left out */
} VisibleSample;

/* Whether the eye sees a site, by the test of barriers.cl on the whole line, or else on its two halves. */
INLINE int_lanes sees(__global const Shape *obstacles, Barriers barriers, Sites sites, Eye eye, Point site,
                      int_lanes matters)
{
    Point line = moved(site, -1.0f, eye.at);
    FOR_EACH_AXIS (axis)
        if (barriers.periodic[axis])
            line.at[axis] -= barriers.sides[axis] * round_down(line.at[axis] / barriers.sides[axis] + 0.5f);
    const lanes length = norm_of(line), clearance = clearance_at(obstacles, barriers, site);
    const bool on_faces = sites.face_axis >= 0;
    /* An anchor was in the open when it was found, even if the obstacles' rewound motion just covers it. */
    const int_lanes is_open = is_clear(barriers, clearance + (sites.anchor_shift ? 0.25f * barriers.thickness : 0.0f));
    const int_lanes counts = on_faces ? matters : matters & is_open;
    const int_lanes is_near = length < eye.clearance + barriers.thickness + clearance;
    if (!any_lane(counts & !is_near)) return counts;
    const lanes midway = clearance_at(obstacles, barriers, moved(eye.at, 0.5f, line));
    /* A face inside an obstacle holds the obstacle's velocity, so it counts unless it is past the wall's middle. */
    if (on_faces) return counts & (is_near | (midway > lesser(clearance, 0.0f) - 0.1f * barriers.thickness));
    const int_lanes halves_are_near = 0.5f * length < lesser(eye.clearance, clearance) + barriers.thickness + midway;
    return counts & (is_near | (is_clear(barriers, midway) & halves_are_near));
}

/* Interpolates `channels` planes at a point from confine(), in the lanes of `matters`. */
INLINE VisibleSample sample_visible(__global const float *field, Grid grid, int channels, Point point,
                                    __global const Shape *obstacles, Barriers barriers, __global const float *anchors,
                                    Sites sites, Eye eye, int_lanes matters)
{
    const Taps taps = interpolation_taps(point, LINEAR_TAPS);
    VisibleSample found = {{(lanes)0.0f, (lanes)0.0f, (lanes)0.0f}};
    FOR_EACH_AXIS (axis) /* see clamped_for */
        if (!barriers.periodic[axis] && !barriers.any_moves)
            eye.at.at[axis] = within(eye.at.at[axis], 0.0f, barriers.sides[axis]);
#pragma nounroll
    for (int corner = 0; corner < 1 << DIMENSIONS; corner++) {
        int_lanes index = grid.origin, source = grid.origin, has_site = matters;
        lanes weight = 1.0f;
        Point site;
        FOR_EACH_AXIS (axis) {
            const int is_high = corner >> axis & 1, count = grid.cells[axis], on_faces = axis == sites.face_axis;
            const int_lanes cell = taps.first[axis] + is_high;
            /* A ghost cell has the site of the cell that it copies. */
            const lanes wrapped = to_float(cell < 0 ? cell + count : cell >= count ? cell - count : cell);
            const lanes inner = within(grid.periodic[axis] ? wrapped : to_float(cell), 0.0f, count - 1 + on_faces);
            index += cell * stride_of(grid, axis);
            source += to_int(inner) * stride_of(grid, axis);
            weight *= is_high ? taps.weights[axis][1] : taps.weights[axis][0];
            site.at[axis] = inner + (on_faces ? 0.0f : 0.5f);
        }
        if (sites.anchor_shift) {
            const int_lanes anchor = as_int_lanes(gather(anchors, source)) >> sites.anchor_shift & NO_ANCHOR;
            has_site &= anchor != NO_ANCHOR;
            site = moved(site, 1.0f, anchor_offset(anchor));
        }
        FOR_EACH_AXIS (axis) site.at[axis] *= sites.cell_size.at[axis];
        const int_lanes is_seen = any_lane(has_site) ? sees(obstacles, barriers, sites, eye, site, has_site) : has_site;
        found.is_partial |= !is_seen;
        weight = is_seen ? weight + 1e-12f : 0.0f; /* so that a tap of no weight serves if it is the only one */
        found.weight += weight;
        UNROLLED_FOR (int channel = 0; channel < 3; channel++)
            if (channel < channels) found.sums[channel] += weight * gather(field + channel * grid.plane, index);
    }
    return found;
}

/* Whether any of the velocity's cells round `count` values of a row has less room than `margin` cells; with
 * `displacements`, than that and their length. The velocity's grid has `ratio` times as many cells as the row's. */
INLINE bool lacks_room(Span first, int count, Triple ratio, Grid grid, __global const float *anchors,
                       __global const float *displacements, int face_axis, float margin)
{
    int low[3] = {0, 0, 0}, high[3] = {0, 0, 0};
    FOR_EACH_AXIS (axis) {
        const float from = first.at[axis] + (axis == face_axis ? 0.0f : 0.5f), to = from + (axis ? 0 : count - 1);
        high[axis] = LESSER_OF((int)(to * ratio.at[axis] + 0.499f), grid.cells[axis] - 1);
        low[axis] = LESSER_OF(GREATER_OF((int)(from * ratio.at[axis] - 0.5f), 0), high[axis]);
    }
    const int shift = face_axis < 0 ? ROOM_SHIFT : WAY_THROUGH_SHIFT;
    int_lanes lacks = 0;
    for (int z = low[2]; z <= high[2]; z++)
        for (int y = low[1]; y <= high[1]; y++)
#pragma nounroll
            for (int x = low[0]; x <= high[0]; x += LANES) {
                const int index = span_at(grid, x, y, z).index;
                const int_lanes packed = as_int_lanes(load(anchors + index)) >> shift & MOST_ROOM;
                const lanes room = to_float(packed) * (1.0f / ROOM_UNIT) - margin;
                lanes squares = 0.0f;
                FOR_EACH_AXIS (axis) {
                    const lanes part = displacements ? load(displacements + axis * grid.plane + index) : (lanes)0.0f;
                    squares += part * part;
                }
                lacks |= (room * magnitude(room) < squares) & (x + LANE_NUMBERS <= high[0]);
            }
    return any_lane(lacks);
}
