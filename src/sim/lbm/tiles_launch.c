/* Launching a kernel over tiles. */
#include <string.h>

#include "core/base/assert.h"
#include "sim/lbm/tiles.h"

enum { ITEMS_FOR_TILE = 64, MOST_ARGUMENTS = 12 };

static void launch(const Tiles *tiles, TileLayout layout, cl_mem list, int tile_count, Program *program,
                   const char *kernel, const Argument *arguments, int count)
{
    if (tile_count == 0) return;
    Argument all[MAX_CHUNKS + 3 + MOST_ARGUMENTS];
    int total = 0;
    ASSERT(count <= MOST_ARGUMENTS);
    for (; total < MAX_CHUNKS; total++) all[total] = (Argument){sizeof(cl_mem), &tiles->pool.chunks[total]};
    all[total++] = (Argument){sizeof(cl_mem), &list};
    all[total++] = (Argument){sizeof(cl_mem), &tiles->tallies};
    all[total++] = (Argument){sizeof(TileLayout), &layout};
    memcpy(all + total, arguments, (size_t)count * sizeof *arguments);
    program_launch(program, kernel, (Extent){ITEMS_FOR_TILE, tile_count, 1}, all, total + count);
}

void tiles_launch(const Tiles *tiles, Program *program, const char *kernel, const Argument *arguments, int count)
{
    launch(tiles, tiles->layout, tiles->device_list, tiles->count, program, kernel, arguments, count);
}

void tiles_launch_items(const Tiles *tiles, int items, Program *program, const char *kernel, const Argument *arguments,
                        int count)
{
    launch(tiles, tiles->layout, tiles->device_list, items, program, kernel, arguments, count);
}

void tiles_launch_class(Tiles *tiles, int tile_class, Program *program, const char *kernel, const Argument *arguments,
                        int count)
{
    ASSERT(tile_class >= 0 && tile_class < TILE_CLASSES);
    TileLayout layout = *tiles_layout(tiles, LEVEL_OF(tile_class));
    layout.first = tiles->starts[tile_class];
    launch(tiles, layout, tiles->device_list, tiles->starts[tile_class + 1] - layout.first, program, kernel, arguments,
           count);
}

void tiles_launch_owned(Tiles *tiles, int level, int ownership, Program *program, const char *kernel,
                        const Argument *arguments, int count)
{
    ASSERT(tiles->communicator && ownership != NOT_OWNED);
    const TileRun run = tiles->decomposition.runs[level][ownership];
    TileLayout layout = *tiles_layout(tiles, level);
    layout.first = run.first;
    layout.skipped_ownerships = ~(1 << ownership);
    launch(tiles, layout, tiles->device_list, run.end - run.first, program, kernel, arguments, count);
}

void tiles_launch_on(Tiles *tiles, const Tile *list, int tile_count, Program *program, const char *kernel,
                     const Argument *arguments, int count)
{
    if (tile_count == 0) return;
    const size_t bytes = (size_t)tile_count * sizeof(Tile);
    cl_mem on_device = compute_raw_buffer(tiles->compute, bytes);
    compute_write(tiles->compute, on_device, 0, bytes, list);
    launch(tiles, *tiles_layout(tiles, LEVEL_OF(list->level)), on_device, tile_count, program, kernel, arguments,
           count);
    compute_release(tiles->compute, &on_device);
}

void tiles_launch_sentinels(Tiles *tiles, Program *program, const char *kernel, const Argument *arguments, int count)
{
    Tile list[MAX_SENTINELS * MOST_LEVELS];
    int found = 0;
    for (int i = 0; i < tiles->sentinels.capacity; i++) {
        const TileEntry *entry = &tiles->sentinels.entries[i];
        if (entry->value >= 0) list[found++] = tiles_describe(tiles, entry->key, entry->value);
    }
    tiles_launch_on(tiles, list, found, program, kernel, arguments, count);
}
