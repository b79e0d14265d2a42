/* Advection near obstacles. The schemes of advect.cl know no obstacle, so a backtrace may jump a wall, and a stencil
 * may reach across one. This pass follows each scheme's last, and replaces just those values: the backtrace slides
 * along the obstacles, and the field is interpolated linearly from the taps that its end can see.
 *
 * The other values need no change. The sharper schemes clamp theirs to the range of the same taps, all of them seen.
 * Nor do those beside a thick obstacle, unless the flow is fast enough to reach deep into it. */
#include "kernels/sim/grid/advect.h"
#include "kernels/sim/grid/anchors.cl"
#include "kernels/sim/grid/paint_near_solids.cl"
#include "kernels/sim/grid/sample_visible.cl"
#include "kernels/sim/shapes/slide.cl"

#define DIAGONAL (DIMENSIONS == 3 ? 1.74f : 1.42f) /* of a cell */
/* A velocity inside an obstacle is the obstacle's, so its backtrace may end this many cells inside. */
#define VELOCITY_LEEWAY 0.5f

/* The displacement of a span's values as advect.cl has it, but in m. */
INLINE Point displacement_of(__global const float *displacements, Grid velocity_grid, Grid grid, Span span,
                             Triple ratio, Sites sites)
{
    Sample coarse[DIMENSIONS];
    if (ratio.at[0] * ratio.at[1] * ratio.at[2] == 1.0f) {
        int behind = 0;
        FOR_EACH_AXIS (axis) behind += axis == sites.face_axis ? stride_of(grid, axis) : 0;
        FOR_EACH_AXIS (axis) {
            __global const float *at = displacements + axis * grid.plane + span.index;
            coarse[axis].value = 0.5f * (load(at) + load(at - behind));
        }
    } else {
        sample(displacements, velocity_grid, rescaled(grid, span, ratio), LINEAR_TAPS, DIMENSIONS, SAMPLE_IN_LINE,
               coarse);
    }
    Point displacement;
    FOR_EACH_AXIS (axis) displacement.at[axis] = coarse[axis].value * (sites.cell_size.at[axis] / ratio.at[axis]);
    return displacement;
}

/* The grid's coordinates of a point in m. */
INLINE Point in_cells(Point point, Sites sites)
{
    FOR_EACH_AXIS (axis)
        point.at[axis] = point.at[axis] / sites.cell_size.at[axis] - (axis == sites.face_axis ? 0.0f : 0.5f);
    return point;
}

/* The field `from` belongs to the obstacles as they were a step ago, which `barriers` and the pass's sites describe. */
__kernel void advect_near_solids(__global float *to, __global const float *from, Grid grid,
                                 __global const float *displacements, Grid velocity_grid, NearSolidsPass pass,
                                 __global const Shape *obstacles, Barriers barriers, __global const float *anchors)
{
    const Sites sites = pass.sites;
    const Triple cell_size = sites.cell_size, ratio = pass.ratio;
    const int face_axis = sites.face_axis, anchor_shift = sites.anchor_shift, channels = pass.channels;
    const float cell = cell_size.at[0], margin = DIAGONAL * ratio.at[0] + (anchor_shift    ? 0.0f
                                                                           : face_axis < 0 ? 0.5f * DIAGONAL
                                                                                           : 0.5f);
    const int count = grid.cells[0] + (face_axis == 0), first_plane = GREATER_OF(face_axis, 0) * grid.plane;
    if (LANES > 1 &&
        !lacks_room(own_span(grid, 0), count, ratio, velocity_grid, anchors, displacements, face_axis, margin))
        return; /* most rows end here */
    FOR_EACH_SPAN (x, count) {
        const Span span = own_span(grid, x);
        if (!lacks_room(span, LANES, ratio, velocity_grid, anchors, displacements, face_axis, margin)) continue;
        const int_lanes exists = coordinate(span, 0) < count;
        const Point own = place_of(span, face_axis, cell_size), none = {{(lanes)0.0f}};
        const Point displacement =
            either(exists, displacement_of(displacements, velocity_grid, grid, span, ratio, sites), none);

        /* The path starts at the cell's anchor, and the taps are weighted as if it had started at the centre. */
        Point offset = none;
        if (anchor_shift)
            offset =
                moved(none, cell, anchor_offset(as_int_lanes(load(anchors + span.index)) >> ANCHOR_SHIFT & NO_ANCHOR));
        const Point start = moved(own, 1.0f, offset), target = moved(start, -1.0f, displacement);
        const lanes far = norm_of(displacement) + DIAGONAL * cell;
        const Surroundings around =
            surroundings_of(obstacles, barriers, start, far + 2.0f * cell / ratio.at[0], -barriers.rewind);
        int_lanes matters = exists & ((face_axis < 0 ? around.room : around.way_through) < far);
        if (!any_lane(matters)) continue;

        /* Values just inside an obstacle are never read here, but they are drawn, and a finer grid may uncover them.
         * They follow the nearest fluid. */
        const float depth = face_axis < 0 ? GREATER_OF(DIAGONAL * cell, barriers.thickness) : VELOCITY_LEEWAY * cell;
        Eye eye;
        const Slide slide =
            slide_toward(obstacles, around, start, either(matters, target, start), depth, &eye.clearance);
        eye.at = slide.end;
        matters &= !slide.is_inside;
        const int_lanes is_turned =
            norm_of(moved(slide.end, -1.0f, target)) > (face_axis < 0 ? 0.0f : (VELOCITY_LEEWAY + 0.1f) * cell);
        if (face_axis >= 0) offset = either(is_turned, none, moved(slide.end, -1.0f, target));

        /* If the offset leaves no tap in sight, the second attempt does without it. Then the value stays,
         * unless a wall has swept over the cell, whose value is then from the other side. */
        const int_lanes is_swept = face_axis < 0 ? norm_of(around.carry) > (lanes)(0.25f * cell) : (int_lanes)0;
#pragma nounroll
        for (int attempt = 0; attempt < 2 && any_lane(matters); attempt++) {
            const Point departure =
                confine(in_cells(moved(slide.end, attempt - 1.0f, offset), sites), grid, pass.reach);
            const VisibleSample seen = sample_visible(from + first_plane, grid, channels, departure, obstacles,
                                                      around.barriers, anchors, sites, eye, matters);
            const int_lanes is_found = seen.weight > (lanes)0.0f;
            int_lanes is_suspect = is_turned | seen.is_partial;
            /* On the border between two stencils, rounding may have given the scheme the other one. */
            FOR_EACH_AXIS (axis)
                if (face_axis < 0)
                    is_suspect |= magnitude(departure.at[axis] - round_down(departure.at[axis] + 0.5f)) < (lanes)1e-3f;
            const int_lanes differs = attempt ? matters : matters & is_found & is_suspect;
            UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
                if (channel >= channels) continue;
                const int index = first_plane + channel * grid.plane + span.index;
                const lanes unseen = is_swept ? (lanes)pass.empty : load(from + index);
                const lanes value = pass.retained[channel] * (is_found ? seen.sums[channel] / seen.weight : unseen);
                store_where(to + index, magnitude(value) < 1e-20f ? 0.0f : value, differs);
            }
            matters &= !is_found;
        }
    }
}
