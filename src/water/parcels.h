/* The water's cells on the host, in plain terms. */
#pragma once

#include "water/water.h"

/* In lattice units: δρ, the velocity at the end of a step, and red, green and blue. */
enum { CARRIED_COMPRESSION, CARRIED_VELOCITY, CARRIED_DYE = CARRIED_VELOCITY + 3, CARRIED = CARRIED_DYE + 3 };
enum { TILE_PARCELS = TILE_X * TILE_Y(3) * TILE_Z(3) };

typedef struct {
    bool is_open; /* water may be in it: it is no solid, and lies within the bounds */
    float fill, carried[CARRIED];
} Parcel;

typedef struct {
    const Water *water;
    float gravity[3]; /* lattice units */
    Parcel *at;       /* TILE_PARCELS for each tile, in the order of their list */
    int count;
    TileMap numbers; /* from a tile's key to its place in the list */
    /* The tile that was last looked up. */
    TileKey last_key;
    int last_number;
} Parcels;

/* Free them even if this fails. */
bool parcels_read(Parcels *parcels, const Water *water, Error *error);
void parcels_free(Parcels *parcels);

/* Puts the wet ones into tiles that were dry. All become surface; the first step makes liquid of most. */
bool parcels_write(const Parcels *parcels, Error *error);

void parcels_place(const Parcels *parcels, int index, int cell[3]);

/* The index of a cell's parcel, or -1 where there is no tile. */
int parcels_find(Parcels *parcels, const int cell[3]);

/* Across face 2 × axis, + 1 for the high side. NULL unless it exists and is open. */
const Parcel *parcels_beside(Parcels *parcels, int index, int face);
