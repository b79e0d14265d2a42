/* Finds the cell at any coordinates, for kernels that go by particles and not by tiles. A hash table with linear
 * probing holds 1 + each tile's index in the list, or 0. Its size is a power of two, and it is at most half full. */
#pragma once

#include "kernels/sim/spray/particle.cl"

#include "kernels/sim/lbm/lattice.cl"

typedef struct {
    __global const Tile *tiles;
    __global const int *table;
    __local Floats *chunks;
    int table_size, tile_floats, row_floats;
} TileLookup;

/* A cell of a tile. `index` is the tile's in the list, or -1 if there is none. */
typedef struct {
    int index;
    int3 within;
} FoundCell;

/* Opens the lookup in a kernel that has TILE_PARAMETERS. */
#define NOTE_CHUNK(name) *next_chunk++ = chunk_##name;
#define OPEN_LOOKUP(lookup, table, table_size)                                                                         \
    __local Floats all_chunks[MAX_CHUNKS];                                                                             \
    if (get_local_id(0) == 0) {                                                                                        \
        __local Floats *next_chunk = all_chunks;                                                                       \
        EACH_CHUNK(NOTE_CHUNK)                                                                                         \
    }                                                                                                                  \
    barrier(CLK_LOCAL_MEM_FENCE);                                                                                      \
    const TileLookup lookup = {tiles, table, all_chunks, table_size, layout.tile_floats, layout.row_floats}

INLINE int3 corner_of(__global const Tile *tile)
{
    return (int3)(tile->corner[0], tile->corner[1], tile->corner[2]);
}

INLINE uint hash_of_tile(int3 corner, int level)
{
    return hash_of_cell(corner + (int3)(level, 0, 0));
}

/* The table starts as zeros. Which of two tiles gets a place first changes no lookup's result. */
__kernel void index_tiles(__global int *table, int table_size, __global const Tile *tiles, int count)
{
    const int index = get_global_id(0);
    if (index >= count) return;
    uint at = hash_of_tile(corner_of(tiles + index), tiles[index].level);
    while (atomic_cmpxchg(table + (at & (table_size - 1)), 0, index + 1)) at++;
}

/* `cell` counts in cells of the finest level. */
INLINE FoundCell find_cell(TileLookup lookup, int3 cell, int level)
{
    cell >>= level;
    const int3 corner = cell & ~(int3)(TILE_X - 1, ROWS_Y - 1, ROWS_Z - 1);
    for (uint at = hash_of_tile(corner, level);; at++) {
        const int index = lookup.table[at & (lookup.table_size - 1)] - 1;
        if (index < 0) return (FoundCell){-1, cell - corner};
        const int3 found = corner_of(lookup.tiles + index);
        if (found.x == corner.x && found.y == corner.y && found.z == corner.z && lookup.tiles[index].level == level)
            return (FoundCell){index, cell - corner};
    }
}

INLINE bool is_owned(TileLookup lookup, FoundCell found)
{
    return found.index >= 0 && lookup.tiles[found.index].ownership != NOT_OWNED;
}

/* Returns the first row of a tile in Tile.near. */
INLINE Floats near_rows(TileLookup lookup, FoundCell found, int neighbour)
{
    const int slot = lookup.tiles[found.index].near[neighbour];
    return lookup.chunks[slot >> SLOT_BITS] + (long)(slot & ((1 << SLOT_BITS) - 1)) * lookup.tile_floats + TILE_HEADER;
}

/* Moves a coordinate by `step`, and returns the step from tile to tile that it takes. */
INLINE int cross_tiles(__global const Tile *tile, int axis, int *at, int step)
{
    const int next = *at + step, crossed = next < 0 ? -1 : step > 0 && next >= tile->size[axis];
    *at = crossed < 0 ? tile->size_before[axis] - 1 : crossed ? 0 : next;
    return crossed;
}

/* Returns the address in plane 0 of the cell, or of a neighbour. */
INLINE Floats floats_beside(TileLookup lookup, FoundCell found, int3 step)
{
    __global const Tile *tile = lookup.tiles + found.index;
    int x = found.within.x, y = found.within.y, z = found.within.z;
    const int neighbour = SELF + cross_tiles(tile, 0, &x, step.x) + 3 * cross_tiles(tile, 1, &y, step.y) +
                          (DIMENSIONS == 3 ? 9 * cross_tiles(tile, 2, &z, step.z) : 0);
    return near_rows(lookup, found, neighbour) + (z * ROWS_Y + y) * lookup.row_floats + x;
}
