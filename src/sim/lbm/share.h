/* Tiles shared among ranks (Reid 2009, 5). Every rank lists all tiles, but holds only its own, and copies of the ones
 * beside those. Without a team, these do nothing more than launch. */
#pragma once

#include "sim/lbm/tiles.h"

/* share.c. For tiles_change: gives places to the tiles that this rank needs, and plans what it trades. */
bool share_out(Tiles *tiles, Error *error);
void share_free(Tiles *tiles);

/* A tile's place along Morton's curve. All that lie in one tile of the coarsest level have the same. */
uint64_t share_code(const Tiles *tiles, TileKey key);
int share_owner(const uint64_t *cuts, int ranks, uint64_t code);

/* The planes that a kernel reads round a tile, with a bit for each. */
static inline uint32_t planes_from(int first, int count)
{
    return (uint32_t)(((uint64_t)1 << count) - 1) << first;
}

static inline uint32_t colour_planes(const TileLayout *layout)
{
    return layout->colour ? planes_from(layout->colour, 3) : 0;
}

/* halo.c. Brings these planes of a level's copies up to date; or all planes of all levels. */
void halo_refresh(Tiles *tiles, int level, uint32_t planes);
void halo_refresh_all(Tiles *tiles);
/* The same round a launch: the border's rows leave first, and inner tiles are computed while they travel. */
#define HALO_LAUNCH(tiles, level, planes, program, kernel, ...)                                                        \
    halo_launch(tiles, level, planes, program, kernel, (const Argument[]){ARGUMENTS(__VA_ARGS__)},                     \
                ARGUMENT_COUNT(__VA_ARGS__))
void halo_launch(Tiles *tiles, int level, uint32_t planes, Program *program, const char *kernel,
                 const Argument *arguments, int count);

/* balance.c. Cuts the curve evenly by count; or anew by the work in all ranks' tallies, if moving tiles pays. */
bool balance_start(Tiles *tiles, Error *error);
bool balance_load(Tiles *tiles, const int (*tallies)[TALLIES], uint64_t *cuts, bool *moves, Error *error);
/* After the tallies have been cleared. */
bool balance_move(Tiles *tiles, const uint64_t *cuts, Error *error);
