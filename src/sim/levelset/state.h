/* The state of the level-set solver. */
#pragma once

#include "sim/grid/trails.h"
#include "sim/spray/spray.h"

typedef struct {
    MacGrid mac;           /* its dye has the velocity's grid */
    cl_mem phi;            /* the signed distance from the surface, in cells and negative in the liquid */
    cl_mem open_fractions; /* of each cell, what no obstacle covers; NULL until there is an obstacle */
    cl_mem shares;         /* integers: each cell's part of the target volume, as in volume.h */
    cl_mem sources;        /* m/s: the outflow that emitters ask of each cell; NULL until one has a velocity */
    bool has_sources;      /* in this step */
    EmitterTrails trails;
    Spray spray;
} LevelSet;
