/* A cloud of particles. particle_keys.c gives each field's unit, range and meaning. */
#pragma once

#include "scene/part.h"

enum { MAX_CLOUDS = 4, MAX_PARTICLES = 4000000 };

typedef struct {
    Part home; /* first, for it holds the name */
    int count;
} CloudSettings;
