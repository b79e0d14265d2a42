/* Weightless specks that ride a staggered velocity field. */
#pragma once

#include "compute/grid.h"
#include "scene/scene.h"

typedef struct {
    Compute *compute;
    const Scene *scene; /* the owner's */
    Grid grid;
    int count, plane;
    /* A plane for each axis, from 0 to 1 across the domain, then one for the share of life that is spent. */
    cl_mem state;
} Tracers;

bool tracers_create(Tracers *tracers, Compute *compute, const Scene *scene, Grid grid, Error *error);
void tracers_destroy(Tracers *tracers);
void tracers_reset(Tracers *tracers);

/* The velocity's ghosts must be filled. */
void tracers_step(Tracers *tracers, cl_mem velocity, double time_step, int64_t step);
