/* Drops and foam. They are few beside the cells, and live on the host, in SI units. */
#pragma once

#include "sim/fluid_outputs.h"
#include "sim/lbm/tile_map.h"

typedef struct {
    SprayParticle *specks;
    int count, room, drop_count;
    double time;     /* at which they are where they are */
    TileMap numbers; /* from a tile's key to its place in the list */
    cl_mem starts, queries, emissions;
    size_t starts_bytes, visits_bytes, sheddings_bytes;
} Spray;

typedef struct Water Water;

/* Between the two passes of a step. It acts in the steps that have a survey, and then waits for the device. */
bool spray_step(Water *water, int stamp, Error *error);
/* In kg. */
double spray_mass(const Spray *spray);
/* Leaves it empty, and fit for use. */
void spray_release(Spray *spray, Compute *compute);

/* flight.c. Moves them on to the water's time. */
void spray_fly(Water *water);
/* The tile and the cell in it that hold a place; false beyond the walls. */
bool spray_locate(const Water *water, const float position[3], TileKey *key, int *cell);
