/* Reading and placing a liquid's spray in tests. */
#pragma once

#include <stdlib.h>

#include "sim/spray/host_copy.h"
#include "support/pool.h"

/* The caller frees the particles. */
static inline SprayParticle *read_spray(World *world, int *count)
{
    Error error;
    SprayParticle *particles = spray_read(world_outputs(world).spray, world->compute, count, &error);
    assert_ok(particles, error);
    return particles;
}

/* `kinds` has a bit for each kind that counts. */
enum {
    ANY_DROP = 1 << SPRAY_PARCEL | 1 << SPRAY_DROP,
    ANY_WHITEWATER = 1 << SPRAY_MIST | 1 << SPRAY_FOAM | 1 << SPRAY_BUBBLE,
    ANY_SPRAY = ANY_DROP | ANY_WHITEWATER
};

static inline int count_spray(World *world, int kinds)
{
    int count, found = 0;
    SprayParticle *particles = read_spray(world, &count);
    for (int i = 0; i < count; i++) found += kinds >> (particles[i].flags & SPRAY_KIND) & 1;
    free(particles);
    return found;
}

/* Replaces all of LBM water's particles. */
static inline void place_spray(World *world, const SprayParticle *particles, int count)
{
    Error error;
    Spray *spray = &lbm_of(world)->spray;
    assert_ok(spray_write(spray, world->compute, particles, count, &error), error);
    spray->time = world_time(world);
}
