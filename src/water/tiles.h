/* The tiles that exist: which they are, where they lie on the device, and launching a kernel over them. */
#pragma once

#include "compute/program.h"
#include "kernels/water/tile.h"
#include "water/pool.h"
#include "water/tile_map.h"

/* The cells that water may be in, from `low` up to but not including `high`. */
typedef struct {
    int low[3], high[3], periodic[3];
} Bounds;

typedef struct {
    Compute *compute;
    int dimensions, shape[3];
    Bounds bounds;
    Layout layout;
    Pool pool;
    TileMap map, stand_ins; /* from a tile's key to its place in the pool */

    Tile *list; /* sorted by z, y and x, so never by where they lie in the pool */
    int count, capacity;
    cl_mem device_list, tallies;
    Tile *fresh; /* those that the last change added; stand-ins have level -1 */
    int fresh_count, fresh_capacity;
} Tiles;

void tiles_open(Tiles *tiles, Compute *compute, int dimensions, Bounds bounds, Layout layout, double budget_bytes);
void tiles_close(Tiles *tiles);

/* The key of the tile's neighbour number `neighbour`, counted as in Tile.near. */
TileKey tiles_key_of(const Tiles *tiles, const Tile *tile, int neighbour);

/* Brings a key round periodic walls. False if it lies beyond the bounds. */
bool tiles_bring_within(const Tiles *tiles, TileKey *key);

/* Gives the stand-in of this key a place, unless it has one. A new one is listed in `fresh`. */
bool tiles_need_stand_in(Tiles *tiles, TileKey key, Error *error);

/* How many tiles the budget and the device allow. */
int tiles_most(const Tiles *tiles);

/* Makes the tiles in `wanted` the ones that exist. The caller then starts those in `fresh`, by tiles_launch_fresh. If
 * the budget does not hold them all, some new ones are left out, and `*all_fit` says so. */
bool tiles_change(Tiles *tiles, const TileMap *wanted, bool *all_fit, Error *error);

/* The kernel takes TILE_PARAMETERS and then the arguments. Its global id 1 is the tile's place in the list. */
#define TILES_LAUNCH(tiles, program, kernel, ...)                                                                      \
    tiles_launch(tiles, program, kernel, (const Argument[]){ARGUMENTS(__VA_ARGS__)}, ARGUMENT_COUNT(__VA_ARGS__))
void tiles_launch(const Tiles *tiles, Program *program, const char *kernel, const Argument *arguments, int count);
void tiles_launch_fresh(Tiles *tiles, Program *program, const char *kernel, const Argument *arguments, int count);
void tiles_launch_stand_ins(Tiles *tiles, Program *program, const char *kernel, const Argument *arguments, int count);
