/* A copy of the finest level's cells on the host, as macroscopic variables. A change of grid goes through it. */
#pragma once

#include "sim/lbm/solver.h"

/* A cell's values, in lattice units: δρ, the physical velocity, and the dye's red, green and blue. */
enum { VALUE_DELTA_RHO, VALUE_VELOCITY, VALUE_DYE = VALUE_VELOCITY + 3, CELL_VALUES = VALUE_DYE + 3 };
enum { TILE_HOST_CELLS = TILE_X * TILE_Y(3) * TILE_Z(3) };

typedef struct {
    bool is_open; /* liquid may be in it: it is not solid, and lies within the bounds */
    float fill, values[CELL_VALUES];
} HostCell;

typedef struct {
    const LbmSolver *lbm;
    float gravity[3]; /* lattice units */
    HostCell *at;     /* TILE_HOST_CELLS for each tile, in the order of their list */
    int count;
    TileMap numbers; /* from a tile's key to its index in the list */
    /* The tile that was last looked up. */
    TileKey last_key;
    int last_number;
} HostCells;

/* Call host_cells_free even if this fails. */
bool host_cells_read(HostCells *host_cells, const LbmSolver *lbm, Error *error);
void host_cells_free(HostCells *host_cells);

/* Writes the wet cells into tiles that were dry. All become interface cells; the first step converts most to liquid. */
bool host_cells_write(const HostCells *host_cells, Error *error);

void host_cells_coordinates(const HostCells *host_cells, int index, int cell[3]);

/* Returns the index of the cell at these coordinates, or -1 where there is no tile. */
int host_cells_find(HostCells *host_cells, const int cell[3]);

/* Returns the neighbour across a face (2 × axis, + 1 for the high side), or NULL unless it exists and is open. */
const HostCell *host_cells_beside(HostCells *host_cells, int index, int face);
