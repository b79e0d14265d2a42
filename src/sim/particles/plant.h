/* From an L-system's symbols to stems, by Prusinkiewicz and Lindenmayer's turtle. */
#pragma once

#include <stdint.h>

#include "core/scene/particle_settings.h"
#include "kernels/sim/particles/cloud.h"

/* It is centred on the origin, and its longest half side is 1. */
typedef struct {
    Stem *stems; /* the caller frees them */
    int count;
    double half_sides[3];
} Plant;

/* In 2D, a plant that turns in space is seen from the front. */
bool plant_grow(const PlantSettings *settings, int dimensions, uint32_t rng_seed, Plant *plant, Error *error);
