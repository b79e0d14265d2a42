/* Packs and unpacks the messages of the halo exchange between ranks. */
#include "kernels/sim/lbm/halo.h"
#include "kernels/sim/lbm/tile.cl"

/* Copies rows of tiles into a message, or back if `unpacks`. `planes` has a bit for each of the `plane_count`
 * planes. */
__kernel void copy_halo_rows(TILE_PARAMETERS, __global const HaloEntry *entries, __global float *message, uint planes,
                             int plane_count, int unpacks)
{
    const HaloEntry entry = entries[get_global_id(1)];
    LIST_CHUNKS;
    Floats tile;
    FIND_TILE(tile, entry.slot);
    Floats packed = message + HALO_STAMPS * get_global_id(1) + (long)entry.rows_before * plane_count * TILE_X;
    for (int i = get_global_id(0); i < HALO_STAMPS; i += get_global_size(0)) {
        __global int *ends[2] = {(__global int *)(tile - TILE_HEADER) + i, (__global int *)packed + i};
        *(unpacks ? ends[0] : ends[1]) = *(unpacks ? ends[1] : ends[0]);
    }
    packed += HALO_STAMPS;
    for (int row = 0; entry.rows >> row; row++)
        for (int plane = 0; entry.rows >> row & 1 && plane < 32 && planes >> plane; plane++) {
            if (!(planes >> plane & 1)) continue;
            const Floats own = PLANE(tile + row * layout.row_floats, plane);
            FOR_EACH_SPAN (x, TILE_X) store((unpacks ? own : packed) + x, load((unpacks ? packed : own) + x));
            packed += TILE_X;
        }
}
