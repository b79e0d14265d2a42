#include "sim/lbm/tile_upload.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "kernels/sim/lbm/tile_list.h"

enum { GROUP_SIZE = TOTAL_STRIPES, TILE_INTS = sizeof(Tile) / sizeof(int) };

void tile_list_launch(const Tiles *tiles, const char *kernel, int items, const Argument *arguments, int count)
{
    Program *program = program_get(tiles->compute, "kernels/sim/lbm/tile_update.cl", tiles->dimensions);
    program_launch_items(program, kernel, (size_t)round_up(max_int(items, 1), GROUP_SIZE), GROUP_SIZE, arguments,
                         count);
}

/* Writes an edit for each tile, and then the patches. Returns their bytes, or 0 if they may exceed `room`. Both lists
 * are sorted alike, so one pass finds each tile's old self. A new tile starts from the old one that follows it. */
static size_t list_edits(const Tiles *tiles, TileEdit *edits, size_t room)
{
    const UploadedList *old = &tiles->uploaded;
    const int count = tiles->starts[TILE_CLASSES];
    TilePatch *patches = (TilePatch *)(edits + count);
    int source = 0, patch_count = 0;
    for (int i = 0; i < count; i++) {
        if (count * sizeof *edits + (patch_count + TILE_INTS) * sizeof *patches > room) return 0;
        const Tile *tile = &tiles->list[i];
        while (source + 1 < old->count && tiles_by_class(&old->list[source], tile) < 0) source++;
        if (memcmp(tile, &old->list[source], sizeof *tile) != 0) {
            int now[TILE_INTS], before[TILE_INTS];
            memcpy(now, tile, sizeof now);
            memcpy(before, &old->list[source], sizeof before);
            for (int k = 0; k < TILE_INTS; k++)
                if (now[k] != before[k]) patches[patch_count++] = (TilePatch){k, now[k]};
        }
        edits[i] = (TileEdit){source, patch_count};
    }
    return count * sizeof *edits + patch_count * sizeof *patches;
}

static bool upload_edits(Tiles *tiles, size_t room)
{
    UploadedList *old = &tiles->uploaded;
    TileEdit *edits = old->count ? malloc(room) : NULL;
    const size_t bytes = edits ? list_edits(tiles, edits, room) : 0;
    if (bytes) {
        const int count = tiles->starts[TILE_CLASSES];
        cl_mem on_device = scratch_buffer_write(&old->edits, tiles->compute, bytes, edits);
        swap_buffers(&tiles->device_list, &old->spare);
        TILE_LIST_LAUNCH(tiles, "edit_tiles", count, tiles->device_list, old->spare, on_device, count);
    }
    free(edits);
    return bytes > 0;
}

bool tiles_upload(Tiles *tiles, Error *error)
{
    ASSERT(tiles->idle.closing_count == 0);
    UploadedList *old = &tiles->uploaded;
    const size_t bytes = (size_t)tiles->starts[TILE_CLASSES] * sizeof(Tile);
    if (bytes && !upload_edits(tiles, bytes / 2))
        compute_write(tiles->compute, tiles->device_list, 0, bytes, tiles->list);
    old->count = 0;
    /* A rank links only its own tiles, so opening an idle tile leaves the others' links unlike the host's. */
    if (!bytes || tiles->communicator) return true;
    Tile *list = realloc(old->list, (size_t)tiles->capacity * sizeof *list);
    if (!list) return OUT_OF_MEMORY(error);
    old->list = memcpy(list, tiles->list, bytes);
    old->count = tiles->starts[TILE_CLASSES];
    return true;
}
