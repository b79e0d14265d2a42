/* The sparse set of tiles: which exist, where they lie on the device, and launching a kernel over them.
 * tile_allocation.h changes the set. */
#pragma once

#include "core/base/communicator.h"
#include "core/compute/program.h"
#include "core/compute/readback.h"
#include "core/compute/scratch_buffer.h"
#include "kernels/sim/lbm/halo.h"
#include "sim/lbm/pool.h"
#include "sim/lbm/tile_keys.h"

enum { MAX_SENTINELS = 125 }; /* of one level: the walls can cut a tile in five ways along each axis */

/* The cells that liquid may be in, from `low` up to but not including `high`. */
typedef struct {
    int low[3], high[3], periodic[3];
} Bounds;

/* Indices in the list of tiles, from `first` up to but not including `end`. */
typedef struct {
    int first, end;
} TileRun;

/* The rows that one rank sends, or receives, in a halo exchange: see halo_buffer.h. All zeros is empty. */
typedef struct {
    HaloEntry *list;
    int count, room, rows;
    cl_mem device_list, device_floats;
    float *floats;
    size_t float_room;
} HaloBuffer;

/* One rank's view of the domain decomposition: see decomposition.h. */
typedef struct {
    uint64_t *cuts; /* the Morton code at which each rank's tiles start; NULL until there are tiles */
    TileMap needs;  /* from other ranks' tiles to masks of the rows that this rank reads */
    HaloBuffer inward[MOST_LEVELS], outward[MOST_LEVELS];
    TileRun runs[MOST_LEVELS][NOT_OWNED]; /* the shortest runs that hold all of a level's tiles with that ownership */
    double last_time, work, seconds;      /* for measuring this rank's speed */
    uint32_t updates;
} Decomposition;

/* See tile_upload.h. */
typedef struct {
    Tile *list; /* as the device has it */
    int count;
    cl_mem spare; /* as large as the device's list; an edit writes this, and the two are swapped */
    ScratchBuffer edits;
} UploadedList;

/* See tile_report.h. */
typedef struct {
    bool is_pending; /* the tiles have been measured, and no tile update has used that yet */
    ScratchBuffer measures;
    Readback readback;
    cl_mem totals;
} TileReport;

/* See idle_tiles.h. */
typedef struct {
    TileMap keys;          /* true for an idle tile */
    ScratchBuffer closing; /* an IdleTile for each tile that the device may have closed */
    int closing_count;
} IdleTiles;

typedef struct {
    Compute *compute;
    int dimensions, shape[3], levels; /* `shape` is a tile's size in cells */
    Bounds bounds;
    TileLayout layout, coarse_layouts[MOST_LEVELS - 1];
    Pool pool;
    TileMap map, sentinels; /* from a tile's key to its pool slot */

    Tile *list;                             /* sorted by class, z, y and x, so the order never depends on pool slots */
    int count;                              /* of class 0: the finest level's ordinary tiles */
    int starts[TILE_CLASSES + 1], capacity; /* class c runs from starts[c] up to starts[c + 1] */
    cl_mem device_list, tallies;
    UploadedList uploaded;
    TileReport report;
    IdleTiles idle;
    Tile *fresh; /* the tiles that the last change added, which must be initialised; sorted likewise */
    int fresh_count, fresh_capacity;
    /* While liquid moves between levels, the map before the change. The slots of removed tiles are then not yet
     * free. */
    const TileMap *before;
    Communicator *communicator; /* NULL for a process that is alone */
    Decomposition decomposition;
    /* Every rank links all tiles, and so makes each sentinel tile in the same step. Moving walls need that. */
    bool links_all;
} Tiles;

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

static inline bool tile_is_idle(const Tiles *tiles, TileKey key)
{
    return tile_map_get(&tiles->idle.keys, key) == true;
}

/* Returns the bounds in the cells of this level. */
Bounds tiles_bounds(const Tiles *tiles, int level);
/* For qsort: orders tiles by z, y and x. */
int tiles_by_corner(const void *first, const void *second);
/* The order of the list: by class, and then as above. */
int tiles_by_class(const void *first, const void *second);

/* Returns the key of one of a tile's neighbours, numbered as in Tile.near. TILE_SELF gives the tile's own key. */
TileKey tiles_key_of(const Tiles *tiles, const Tile *tile, int neighbour);

/* Whether a tile comes straight after its neighbour along x in the list. */
static inline bool tiles_follows(const Tiles *tiles, const Tile *tile)
{
    return tile > tiles->list && tile[-1].level == tile->level && tile[-1].corner[0] + TILE_X == tile->corner[0] &&
           tile[-1].corner[1] == tile->corner[1] && tile[-1].corner[2] == tile->corner[2];
}

/* Returns the descriptor of one tile. Its neighbour slots all point to the tile itself, until they are linked. */
Tile tiles_describe(const Tiles *tiles, TileKey key, int slot);

/* Returns the slot of the ordinary or ghost tile at this key's position and level, or -1. The key gets its class. */
int tiles_find(const Tiles *tiles, TileKey *key);
/* Returns a mask of the tile's rows that border this neighbour. */
int tiles_rows_toward(const Tiles *tiles, const Tile *tile, int neighbour);

/* Wraps a key round periodic walls. Returns false if it lies beyond the bounds. */
bool tiles_bring_within(const Tiles *tiles, TileKey *key);

/* Launches a kernel on the finest level's ordinary tiles. The kernel takes TILE_PARAMETERS and then the arguments.
 * Its global id 1 is the tile's index in the list. */
#define TILES_LAUNCH(tiles, program, kernel, ...)                                                                      \
    tiles_launch(tiles, program, kernel, (const Argument[]){ARGUMENTS(__VA_ARGS__)}, ARGUMENT_COUNT(__VA_ARGS__))
void tiles_launch(const Tiles *tiles, Program *program, const char *kernel, const Argument *arguments, int count);
/* Launches on the tiles of one class. */
#define TILES_LAUNCH_CLASS(tiles, tile_class, program, kernel, ...)                                                    \
    tiles_launch_class(tiles, tile_class, program, kernel, (const Argument[]){ARGUMENTS(__VA_ARGS__)},                 \
                       ARGUMENT_COUNT(__VA_ARGS__))
void tiles_launch_class(Tiles *tiles, int tile_class, Program *program, const char *kernel, const Argument *arguments,
                        int count);
/* Launches on those of a level's tiles that have this ownership. It needs a communicator. */
void tiles_launch_owned(Tiles *tiles, int level, int ownership, Program *program, const char *kernel,
                        const Argument *arguments, int count);
/* Launches a kernel that does not use OPEN_TILE. Its global id 1 runs up to `items`. */
void tiles_launch_items(const Tiles *tiles, int items, Program *program, const char *kernel, const Argument *arguments,
                        int count);
/* Launches on a list of the caller's, whose tiles are all of one level. */
void tiles_launch_on(Tiles *tiles, const Tile *list, int tile_count, Program *program, const char *kernel,
                     const Argument *arguments, int count);
void tiles_launch_sentinels(Tiles *tiles, Program *program, const char *kernel, const Argument *arguments, int count);
