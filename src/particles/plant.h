/* From an L-system's symbols to stems, by Prusinkiewicz and Lindenmayer's turtle. */
#pragma once

#include <stdint.h>

#include "kernels/particles/cloud.h"
#include "scene/particle_settings.h"

/* It is centred on the origin, and its longest half side is 1. */
typedef struct {
    Stem *stems; /* the caller frees them */
    int count;
    double half_sides[3];
} Plant;

/* In 2D, a plant that turns in space is seen from the front. */
bool plant_grow(const PlantSettings *settings, int dimensions, uint32_t dice, Plant *plant, Error *error);
