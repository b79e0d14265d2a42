/* Linear interpolation between two steps, of fields and of points. `share` runs from 0 at the earlier step to 1. */
#include "kernels/core/compute/grid.cl"
#include "kernels/sim/world/inbetween.h"

/* The buffers are taken as rows of `row` floats, whatever they hold. */
__kernel void mix_floats(__global float *to, __global const float *earlier, __global const float *later, int row,
                         int count, float share)
{
    FOR_EACH_SPAN (x, row) {
        const int at = get_global_id(1) * row + x;
        if (at < count) store(to + at, blend(load(earlier + at), load(later + at), share));
    }
}

/* A point that was reborn, or has crossed a periodic wall, is shown as it is at the nearer step. */
__kernel void mix_points(__global float *to, __global const float *earlier, __global const float *later,
                         PointLayout layout, int launch_row, float share)
{
    FOR_EACH_SPAN (x, launch_row) {
        const int point = get_global_id(1) * launch_row + x;
        const int first = point / layout.row * layout.planes * layout.row + point % layout.row;
        const int age = first + layout.age_plane * layout.row;
        int_lanes has_jumped = load(later + age) < load(earlier + age);
        FOR_EACH_AXIS (axis) {
            const int at = first + axis * layout.row;
            has_jumped |= magnitude(load(later + at) - load(earlier + at)) > layout.longest_move;
        }
        const float nearer = share < 0.5f ? 0.0f : 1.0f;
        for (int plane = 0; plane < layout.planes; plane++) {
            const int at = first + plane * layout.row;
            const lanes own_share = plane < layout.moving_planes || at == age ? share : nearer;
            store(to + at, blend(load(earlier + at), load(later + at), has_jumped ? (lanes)nearer : own_share));
        }
    }
}
