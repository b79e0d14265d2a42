/* Device memory for tiles. It grows by a chunk at a time, and nothing in it ever moves. */
#pragma once

#include "core/compute/compute.h"
#include "kernels/sim/lbm/tile.h"

typedef struct {
    Compute *compute;
    size_t tile_bytes;
    double budget_bytes;
    cl_mem chunks[MAX_CHUNKS];
    int chunk_count, capacity;
    int *free_places; /* a stack of chunk << SLOT_BITS | slot */
    int free_count;
} Pool;

/* The place of a tile that only other ranks hold. */
enum { ELSEWHERE = INT32_MAX };

/* Grows until `count` places are free, or the budget is spent. */
bool pool_reserve(Pool *pool, int count, Error *error);

/* -1 if none is free. */
int pool_take(Pool *pool);
void pool_give_back(Pool *pool, int position);
void pool_close(Pool *pool);
