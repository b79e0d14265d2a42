/* The halo exchange: keeps the copies of other ranks' tiles up to date. */
#include "sim/lbm/decomposition.h"
#include "sim/lbm/halo_buffer.h"

static void begin(Tiles *tiles, int level, uint32_t planes)
{
    halo_buffer_expect(&tiles->decomposition.inward[level], tiles, planes);
    halo_buffer_send(&tiles->decomposition.outward[level], tiles, planes);
}

void halo_refresh(Tiles *tiles, int level, uint32_t planes)
{
    if (!tiles->communicator) return;
    begin(tiles, level, planes);
    halo_buffer_receive(&tiles->decomposition.inward[level], tiles, planes);
}

void halo_refresh_all(Tiles *tiles)
{
    for (int level = 0; level < tiles->levels; level++)
        halo_refresh(tiles, level, planes_from(0, tiles->layout.row_floats / TILE_X));
}

void halo_launch(Tiles *tiles, int level, uint32_t planes, Program *program, const char *kernel,
                 const Argument *arguments, int count)
{
    if (!tiles->communicator || !tiles->communicator->overlaps) {
        halo_refresh(tiles, level, planes);
        tiles_launch_class(tiles, level, program, kernel, arguments, count);
        return;
    }
    begin(tiles, level, planes);
    tiles_launch_owned(tiles, level, OWNED_INTERIOR, program, kernel, arguments, count);
    halo_buffer_receive(&tiles->decomposition.inward[level], tiles, planes);
    tiles_launch_owned(tiles, level, OWNED_BORDER, program, kernel, arguments, count);
}
