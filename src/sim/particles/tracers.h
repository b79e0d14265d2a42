/* Weightless specks that ride a staggered velocity field. */
#pragma once

#include "sim/grid/smoke.h"

typedef struct {
    Compute *compute;
    const Scene *scene; /* the owner's */
    int count, plane;
    /* A plane for each axis, from 0 to 1 across the domain, then one for the share of life that is spent. */
    cl_mem state;
} Tracers;

bool tracers_create(Tracers *tracers, Compute *compute, const Scene *scene, Error *error);
void tracers_destroy(Tracers *tracers);
void tracers_reset(Tracers *tracers);

void tracers_step(Tracers *tracers, const Smoke *smoke, int64_t step);
