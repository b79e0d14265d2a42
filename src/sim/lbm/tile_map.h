/* A hash table from tile keys to non-negative ints, with linear probing. It also serves as a set. */
#pragma once

#include "core/base/error.h"

/* Coordinates count whole tiles. */
typedef struct {
    int at[3], level;
} TileKey;

typedef struct {
    TileKey key;
    int value; /* -1 marks an empty entry */
} TileEntry;

/* All zeros is an empty map. */
typedef struct {
    TileEntry *entries;
    int count, capacity;
} TileMap;

/* Returns -1 if the key is not there. */
int tile_map_get(const TileMap *map, TileKey key);
bool tile_map_put(TileMap *map, TileKey key, int value, Error *error);
void tile_map_clear(TileMap *map);
void tile_map_free(TileMap *map);

static inline void tile_map_swap(TileMap *a, TileMap *b)
{
    const TileMap was_a = *a;
    *a = *b;
    *b = was_a;
}
