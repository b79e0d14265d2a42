#include "sim/lbm/tile_map.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/hash.h"

static TileEntry *find(const TileMap *map, TileKey key)
{
    ASSERT(map->count < map->capacity);
    const uint32_t mixed = (uint32_t)key.at[0] * 73856093U + (uint32_t)key.at[1] * 19349663U +
                           (uint32_t)key.at[2] * 83492791U + (uint32_t)key.level;
    for (uint32_t index = hash_mix(mixed);; index++) {
        TileEntry *entry = &map->entries[index & (uint32_t)(map->capacity - 1)];
        if (entry->value < 0 || memcmp(&entry->key, &key, sizeof key) == 0) return entry;
    }
}

int tile_map_get(const TileMap *map, TileKey key)
{
    return map->count ? find(map, key)->value : -1;
}

static bool grow(TileMap *map, Error *error)
{
    TileMap grown = {.capacity = map->capacity ? 2 * map->capacity : 256};
    if (!(grown.entries = malloc((size_t)grown.capacity * sizeof *grown.entries))) return OUT_OF_MEMORY(error);
    tile_map_clear(&grown);
    for (int i = 0; i < map->capacity; i++)
        if (map->entries[i].value >= 0) *find(&grown, map->entries[i].key) = map->entries[i];
    grown.count = map->count;
    free(map->entries);
    *map = grown;
    return true;
}

bool tile_map_put(TileMap *map, TileKey key, int value, Error *error)
{
    ASSERT(value >= 0);
    if (3 * map->count >= map->capacity && !grow(map, error)) return false;
    TileEntry *entry = find(map, key);
    map->count += entry->value < 0;
    *entry = (TileEntry){key, value};
    return true;
}

void tile_map_clear(TileMap *map)
{
    if (map->entries) memset(map->entries, -1, (size_t)map->capacity * sizeof *map->entries);
    map->count = 0;
}

void tile_map_free(TileMap *map)
{
    free(map->entries);
    *map = (TileMap){0};
}
