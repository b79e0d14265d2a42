/* Keeps the device's copy of the list of tiles up to date. */
#pragma once

#include "sim/lbm/tiles.h"

/* Launches a kernel of tile_list.cl with at least `items` work items, and with some even if that is 0. */
#define TILE_LIST_LAUNCH(tiles, kernel, items, ...)                                                                    \
    tile_list_launch(tiles, kernel, items, (const Argument[]){ARGUMENTS(__VA_ARGS__)}, ARGUMENT_COUNT(__VA_ARGS__))
void tile_list_launch(const Tiles *tiles, const char *kernel, int items, const Argument *arguments, int count);

/* A change of the list alters few tiles, so only the differences are sent where they are much smaller. No idle tile
 * may be closed. */
bool tiles_upload(Tiles *tiles, Error *error);
