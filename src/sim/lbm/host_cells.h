/* The water's cells on the host, in plain terms. */
#pragma once

#include "sim/lbm/water.h"

/* In lattice units: δρ, the velocity at the end of a step, and red, green and blue. */
enum { CARRIED_COMPRESSION, CARRIED_VELOCITY, CARRIED_DYE = CARRIED_VELOCITY + 3, CARRIED = CARRIED_DYE + 3 };
enum { TILE_HOST_CELLS = TILE_X * TILE_Y(3) * TILE_Z(3) };

typedef struct {
    bool is_open; /* water may be in it: it is no solid, and lies within the bounds */
    float fill, carried[CARRIED];
} HostCell;

typedef struct {
    const Water *water;
    float gravity[3]; /* lattice units */
    HostCell *at;     /* TILE_HOST_CELLS for each tile, in the order of their list */
    int count;
    TileMap numbers; /* from a tile's key to its place in the list */
    /* The tile that was last looked up. */
    TileKey last_key;
    int last_number;
} HostCells;

/* Free them even if this fails. */
bool host_cells_read(HostCells *host_cells, const Water *water, Error *error);
void host_cells_free(HostCells *host_cells);

/* Puts the wet ones into tiles that were dry. All become surface; the first step makes liquid of most. */
bool host_cells_write(const HostCells *host_cells, Error *error);

void host_cells_place(const HostCells *host_cells, int index, int cell[3]);

/* The index of a cell's parcel, or -1 where there is no tile. */
int host_cells_find(HostCells *host_cells, const int cell[3]);

/* Across face 2 × axis, + 1 for the high side. NULL unless it exists and is open. */
const HostCell *host_cells_beside(HostCells *host_cells, int index, int face);
