/* The spray's part of the solver's state: see spray.h. */
#pragma once

#include "core/compute/readback.h"
#include "core/compute/scratch_buffer.h"
#include "kernels/sim/lbm/spray.h"
#include "sim/fluid_outputs.h"
#include "sim/lbm/tile_map.h"

/* An exchange with the liquid whose results are under way. It holds all that they are taken with, so they come out
 * the same whenever that is. */
typedef struct {
    Readback readback;
    int *query_of; /* for each particle, the index of its cell's query, or -1; NULL if no exchange is under way */
    int query_count;
    int emissions_read; /* how many the read has room for */
    SprayParameters parameters;
    float speed_unit;
    float foam_chance; /* that a drop which lands turns into foam */
    float dry_fading;  /* the life that foam loses where the liquid has left it */
} SprayExchange;

typedef struct {
    SprayParticle *particles;
    int count, room, drop_count;
    double time;     /* of the particles' positions */
    TileMap numbers; /* from a tile's key to its index in the list */
    ScratchBuffer queries, results;
    SprayExchange exchange;
    int usual_emissions; /* a fading maximum of their count in an exchange */
} Spray;
