/* The pool allocator for tiles in device memory. It grows by a chunk at a time, and a tile never moves. A slot is a
 * tile's address in the pool: chunk << SLOT_BITS | its index in the chunk. */
#pragma once

#include "core/compute/compute.h"
#include "kernels/sim/lbm/tile.h"

typedef struct {
    Compute *compute;
    size_t tile_bytes;
    double budget_bytes;
    cl_mem chunks[MAX_CHUNKS];
    int chunk_count, capacity;
    int *free_slots; /* a stack */
    int free_count;
} Pool;

/* The slot of a tile that only other ranks hold. */
enum { REMOTE_SLOT = INT32_MAX };

/* Grows the pool until `count` slots are free, or the budget is spent. */
bool pool_reserve(Pool *pool, int count, Error *error);

/* Returns a free slot, or -1 if there is none. */
int pool_take(Pool *pool);
void pool_give_back(Pool *pool, int slot);
void pool_close(Pool *pool);
