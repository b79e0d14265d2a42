/* Tracers: massless points that move with the flow, live for a while, and start again at random positions. */
#pragma once

#include "sim/particles/flow.h"

typedef struct {
    Compute *compute;
    const Scene *scene; /* the owner's */
    int count, plane;   /* the second is the floats in a plane of `state` */
    /* A plane for each axis, from 0 to 1 across the domain, then one for the share of life that is spent. */
    cl_mem state;
} Tracers;

bool tracers_create(Tracers *tracers, Compute *compute, const Scene *scene, Error *error);
void tracers_destroy(Tracers *tracers);

/* Scatters them over the domain, or over the liquid if the flow has one. */
void tracers_reset(Tracers *tracers, const ParticleFlow *flow);
void tracers_step(Tracers *tracers, const ParticleFlow *flow, int64_t step);
