/* The words of ripples.h that tell of a column's surface. */
#pragma once

#include "kernels/core/compute/maths.cl"
#include "kernels/sim/ripples/ripples.h"

enum { COLUMN_REST = 1 << (COLUMN_SPEED_BITS - 1) };

/* A speed is stored by its square root, which resolves slow currents finely. */
INLINE int_lanes pack_current(lanes speed)
{
    const lanes share = root(saturate(magnitude(speed) * (1.0f / FASTEST_CURRENT))) * (COLUMN_REST - 1);
    return to_int(COLUMN_REST + 0.5f + (speed < 0.0f ? -share : share));
}

INLINE int_lanes pack_column(int y, lanes along_x, lanes along_z)
{
    return (1 + LESSER_OF(y, HIGHEST_COLUMN)) << 2 * COLUMN_SPEED_BITS | pack_current(along_x) << COLUMN_SPEED_BITS |
           pack_current(along_z);
}

/* `axis` is 0 for x, and 1 for z. */
INLINE lanes current_of(int_lanes column, int axis)
{
    const lanes share = to_float((column >> (axis ? 0 : COLUMN_SPEED_BITS) & (2 * COLUMN_REST - 1)) - COLUMN_REST) *
                        (1.0f / (COLUMN_REST - 1));
    return column != 0 ? FASTEST_CURRENT * share * magnitude(share) : 0.0f;
}
