/* Domain decomposition: the tiles are divided among ranks along a Morton curve (after Reid 2009, ch. 5). Every rank
 * lists all tiles, but stores only its own and a halo: copies of the other ranks' tiles beside those. Without a
 * communicator, nothing is divided and a halo exchange does nothing. */
#pragma once

#include "sim/lbm/tiles.h"

/* Gives pool slots to the tiles that this rank owns or reads, and lists the rows of its halo exchanges. */
bool decomposition_assign(Tiles *tiles, Error *error);
void decomposition_free(Tiles *tiles);

/* Returns a tile's Morton code. All tiles within one tile of the coarsest level have the same code, and so one
 * owner. */
uint64_t decomposition_code(const Tiles *tiles, TileKey key);
int decomposition_owner(const uint64_t *cuts, int ranks, uint64_t code);

/* Returns a mask of `count` planes. A halo exchange is told by such a mask which planes the next kernel reads. */
static inline uint32_t planes_from(int first, int count)
{
    return (uint32_t)(((uint64_t)1 << count) - 1) << first;
}

static inline uint32_t colour_planes(const TileLayout *layout)
{
    return layout->colour ? planes_from(layout->colour, 3) : 0;
}

/* Returns the mask of the planes that the streaming pass reads round a tile. */
static inline uint32_t streamed_planes(Tiles *tiles, int level)
{
    const TileLayout *layout = tiles_layout(tiles, level);
    return planes_from(PLANE_STATE, 1) | planes_from(PLANE_EXCESS, 1) |
           planes_from(layout->moments, MOMENT_COUNT(tiles->dimensions)) | colour_planes(layout);
}

/* halo_exchange.c. Brings these planes of one level's halo up to date; or all planes of all levels. */
void halo_refresh(Tiles *tiles, int level, uint32_t planes);
void halo_refresh_all(Tiles *tiles);
/* A halo exchange and a launch, overlapped: the interior tiles are computed while the messages travel. */
#define HALO_LAUNCH(tiles, level, planes, program, kernel, ...)                                                        \
    halo_launch(tiles, level, planes, program, kernel, (const Argument[]){ARGUMENTS(__VA_ARGS__)},                     \
                ARGUMENT_COUNT(__VA_ARGS__))
void halo_launch(Tiles *tiles, int level, uint32_t planes, Program *program, const char *kernel,
                 const Argument *arguments, int count);

/* load_balance.c. The first cuts the curve into equal counts of tiles. The second proposes new cuts from the work in
 * all ranks' tallies, and sets `moves` if migrating the tiles would pay. */
bool balance_start(Tiles *tiles, Error *error);
bool balance_load(Tiles *tiles, const int (*tallies)[TALLIES], uint64_t *cuts, bool *moves, Error *error);
/* Migrates tiles to their owners under the new cuts. The tallies must have been cleared. */
bool balance_migrate(Tiles *tiles, const uint64_t *cuts, Error *error);
