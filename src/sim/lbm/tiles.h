/* The tiles that exist: which they are, where they lie on the device, and launching a kernel over them. */
#pragma once

#include "core/compute/program.h"
#include "sim/lbm/halo_buffer.h"
#include "sim/lbm/pool.h"
#include "sim/lbm/tile_keys.h"

enum { STAND_IN_ROOM = 125 }; /* places kept for a level's at the budget: five kinds along each axis */

/* The cells that water may be in, from `low` up to but not including `high`. */
typedef struct {
    int low[3], high[3], periodic[3];
} Bounds;

/* Places in the list of tiles, from `first` up to but not including `end`. */
typedef struct {
    int first, end;
} TileRun;

/* See share.h. */
typedef struct {
    uint64_t *cuts; /* where each rank's run of the curve starts; NULL until there are tiles */
    TileMap needs;  /* the rows that this rank reads of others' tiles */
    HaloBuffer inward[MOST_LEVELS], outward[MOST_LEVELS];
    TileRun duties[MOST_LEVELS][NOT_OWNED]; /* the shortest that hold all of a level's tiles with that duty */
    double last_look, work, seconds;        /* for its speed */
    uint32_t surveys;
} Share;

struct Tiles {
    Compute *compute;
    int dimensions, shape[3], levels;
    Bounds bounds;
    TileLayout layout, coarse_layouts[MOST_LEVELS - 1];
    Pool pool;
    TileMap map, stand_ins; /* from a tile's key to its place in the pool */

    Tile *list; /* sorted by sort, z, y and x, so never by where they lie in the pool */
    int count;  /* of the first sort: the finest level's own */
    int starts[TILE_CLASSES + 1], capacity;
    cl_mem device_list, tallies;
    Tile *fresh; /* those that the last change added; sorted too */
    int fresh_count, fresh_capacity;
    /* While water moves between levels: the map as it was. The places of tiles that have gone are then not yet free. */
    const TileMap *before;
    Communicator *communicator; /* NULL for a process that is alone */
    Share share;
    bool links_all; /* so that every rank makes each stand-in at the same step, as those of moving walls need */
};

void tiles_open(Tiles *tiles, Compute *compute, int dimensions, Bounds bounds, TileLayout layout, int levels,
                double budget_bytes);
void tiles_close(Tiles *tiles);

static inline TileLayout *tiles_layout(Tiles *tiles, int level)
{
    return level ? &tiles->coarse_layouts[level - 1] : &tiles->layout;
}

static inline void swap_planes(int *a, int *b)
{
    const int was_a = *a;
    *a = *b;
    *b = was_a;
}

/* In the cells of this level. */
Bounds tiles_bounds(const Tiles *tiles, int level);
int tiles_by_corner(const void *first, const void *second);

/* The key of the tile's neighbour number `neighbour`, counted as in Tile.near. */
TileKey tiles_key_of(const Tiles *tiles, const Tile *tile, int neighbour);

/* Whether a tile of the list comes straight after its neighbour along x. */
static inline bool tiles_follows(const Tiles *tiles, const Tile *tile)
{
    return tile > tiles->list && tile[-1].level == tile->level && tile[-1].corner[0] + TILE_X == tile->corner[0] &&
           tile[-1].corner[1] == tile->corner[1] && tile[-1].corner[2] == tile->corner[2];
}

/* With itself for each neighbour. */
Tile tiles_describe(const Tiles *tiles, TileKey key, int position);

/* The place of the tile or ghost that lies at this key, or -1. The key gets its sort. */
int tiles_find(const Tiles *tiles, TileKey *key);
/* A bit for each of its rows that lies beside this neighbour. */
int tiles_rows_toward(const Tiles *tiles, const Tile *tile, int neighbour);

/* Brings a key round periodic walls. False if it lies beyond the bounds. */
bool tiles_bring_within(const Tiles *tiles, TileKey *key);

/* Gives the stand-in of this key a place, unless it has one. A new one is listed in `fresh`. */
bool tiles_need_stand_in(Tiles *tiles, TileKey key, Error *error);

/* How many tiles the budget and the device allow. */
int tiles_most(const Tiles *tiles);

/* Makes the tiles in `wanted` the ones that exist. The caller then starts those in `fresh`, by tiles_launch_on. If
 * the budget does not hold them all, some new ones are left out, and `*all_fit` says so. */
bool tiles_change(Tiles *tiles, const TileMap *wanted, bool *all_fit, Error *error);

/* Ends a change of the list or of its owners. It may add stand-ins to `fresh`. */
bool tiles_link(Tiles *tiles, Error *error);

/* Frees the places of the tiles in `before` that have gone, and forgets it. */
void tiles_release_leavers(Tiles *tiles);

/* On the finest level's own tiles. The kernel takes TILE_PARAMETERS and then the arguments. Its global id 1 is the
 * tile's place in the list. */
#define TILES_LAUNCH(tiles, program, kernel, ...)                                                                      \
    tiles_launch(tiles, program, kernel, (const Argument[]){ARGUMENTS(__VA_ARGS__)}, ARGUMENT_COUNT(__VA_ARGS__))
void tiles_launch(const Tiles *tiles, Program *program, const char *kernel, const Argument *arguments, int count);
#define TILES_LAUNCH_SORT(tiles, tile_class, program, kernel, ...)                                                           \
    tiles_launch_sort(tiles, tile_class, program, kernel, (const Argument[]){ARGUMENTS(__VA_ARGS__)},                        \
                      ARGUMENT_COUNT(__VA_ARGS__))
void tiles_launch_sort(Tiles *tiles, int tile_class, Program *program, const char *kernel, const Argument *arguments,
                       int count);
/* On those of a level's tiles that have this duty, for a rank in a team. */
void tiles_launch_duty(Tiles *tiles, int level, int ownership, Program *program, const char *kernel,
                       const Argument *arguments, int count);
/* For a kernel that opens no tile of the list: its global id 1 runs to `items`. */
void tiles_launch_items(const Tiles *tiles, int items, Program *program, const char *kernel, const Argument *arguments,
                        int count);
/* On tiles of one level. */
void tiles_launch_on(Tiles *tiles, const Tile *list, int tile_count, Program *program, const char *kernel,
                     const Argument *arguments, int count);
void tiles_launch_stand_ins(Tiles *tiles, Program *program, const char *kernel, const Argument *arguments, int count);
