#include "sim/lbm/pool.h"

#include <stdlib.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"

static const double smallest_chunk_bytes = 1e6;

/* A small pool grows by a twelfth, so that little lies unused. Later chunks are larger, as there are only
 * MAX_CHUNKS. */
static double next_chunk_bytes(const Pool *pool, double lacking_bytes)
{
    const double held = (double)pool->capacity * (double)pool->tile_bytes;
    const double growth = pool->chunk_count < 28 ? 1.0 / 12 : pool->chunk_count < 36 ? 0.3 : 0.6;
    const double preferred = fmax(fmax(smallest_chunk_bytes, growth * held), lacking_bytes);
    const Compute *compute = pool->compute;
    const double on_device = 0.9 * (double)compute->device.memory_bytes - (double)compute->held_bytes;
    return fmin(fmin(preferred, pool->budget_bytes - held),
                fmin(on_device, (double)compute->device.largest_buffer_bytes));
}

bool pool_reserve(Pool *pool, int count, Error *error)
{
    ASSERT(pool->free_count <= pool->capacity);
    while (pool->free_count < count && pool->chunk_count < MAX_CHUNKS) {
        const double bytes = next_chunk_bytes(pool, (double)(count - pool->free_count) * (double)pool->tile_bytes);
        const int slots = (int)clamp(bytes / (double)pool->tile_bytes, 0, (1 << SLOT_BITS) - 1);
        if (slots == 0) break;
        int *grown = realloc(pool->free_slots, (size_t)(pool->capacity + slots) * sizeof *grown);
        if (!grown) return OUT_OF_MEMORY(error);
        pool->free_slots = grown;
        pool->chunks[pool->chunk_count] = compute_raw_buffer(pool->compute, (size_t)slots * pool->tile_bytes);
        if (!compute_check(pool->compute, error)) return false;
        for (int index = slots - 1; index >= 0; index--) pool_give_back(pool, pool->chunk_count << SLOT_BITS | index);
        pool->chunk_count++;
        pool->capacity += slots;
    }
    return true;
}

int pool_take(Pool *pool)
{
    return pool->free_count ? pool->free_slots[--pool->free_count] : -1;
}

void pool_give_back(Pool *pool, int slot)
{
    ASSERT(slot >= 0);
    if (slot != REMOTE_SLOT) pool->free_slots[pool->free_count++] = slot;
}

void pool_close(Pool *pool)
{
    for (int chunk = 0; chunk < pool->chunk_count; chunk++) compute_release(pool->compute, &pool->chunks[chunk]);
    free(pool->free_slots);
    pool->free_slots = NULL;
    pool->chunk_count = pool->capacity = pool->free_count = 0;
}
