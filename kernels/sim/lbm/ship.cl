/* Between tiles and the messages that carry their rows. */
#include "kernels/sim/lbm/shipment.h"
#include "kernels/sim/lbm/tile.cl"

/* `planes` has a bit for each, and `plane_count` counts those. */
__kernel void ship_rows(TILE_PARAMETERS, __global const Shipment *shipments, __global float *message, uint planes,
                        int plane_count, int unpacks)
{
    const Shipment shipment = shipments[get_global_id(1)];
    LIST_CHUNKS;
    Floats tile;
    FIND_TILE(tile, shipment.position);
    Floats packed = message + SHIPPED_STAMPS * get_global_id(1) + (long)shipment.rows_before * plane_count * TILE_X;
    for (int i = get_global_id(0); i < SHIPPED_STAMPS; i += get_global_size(0)) {
        __global int *ends[2] = {(__global int *)(tile - TILE_HEADER) + i, (__global int *)packed + i};
        *(unpacks ? ends[0] : ends[1]) = *(unpacks ? ends[1] : ends[0]);
    }
    packed += SHIPPED_STAMPS;
    for (int row = 0; shipment.rows >> row; row++)
        for (int plane = 0; shipment.rows >> row & 1 && plane < 32 && planes >> plane; plane++) {
            if (!(planes >> plane & 1)) continue;
            const Floats own = PLANE(tile + row * layout.row_floats, plane);
            FOR_EACH_SPAN (x, TILE_X) store((unpacks ? own : packed) + x, load((unpacks ? packed : own) + x));
            packed += TILE_X;
        }
}
