/* Keeping the copies of other ranks' tiles up to date. */
#include "water/share.h"

static void begin(Tiles *tiles, int level, uint32_t planes)
{
    cargo_expect(&tiles->share.inward[level], tiles, planes);
    cargo_send(&tiles->share.outward[level], tiles, planes);
}

void halo_refresh(Tiles *tiles, int level, uint32_t planes)
{
    if (!tiles->team) return;
    begin(tiles, level, planes);
    cargo_receive(&tiles->share.inward[level], tiles, planes);
}

void halo_refresh_all(Tiles *tiles)
{
    for (int level = 0; level < tiles->levels; level++)
        halo_refresh(tiles, level, planes_from(0, tiles->layout.row_floats / TILE_X));
}

void halo_launch(Tiles *tiles, int level, uint32_t planes, Program *program, const char *kernel,
                 const Argument *arguments, int count)
{
    Layout *layout = tiles_layout(tiles, level);
    if (tiles->team && tiles->team->overlaps) {
        begin(tiles, level, planes);
        layout->skipped_duties = 1 << DUTY_BORDER;
        tiles_launch_sort(tiles, level, program, kernel, arguments, count);
        cargo_receive(&tiles->share.inward[level], tiles, planes);
        layout->skipped_duties = 1 << DUTY_INNER;
    } else {
        halo_refresh(tiles, level, planes);
    }
    tiles_launch_sort(tiles, level, program, kernel, arguments, count);
    layout->skipped_duties = 0;
}
