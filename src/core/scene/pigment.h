/* Colours as pigments, on the host. kernels/core/scene/pigment.h has the theory. */
#pragma once

#include "core/base/numbers.h"
#include "core/scene/scene.h"
#include "kernels/core/scene/pigment.h"

/* K/S of a linear colour, whose channels count from 0 to 1. */
static inline void pigment_of(const float colour[3], float absorption[3])
{
    for (int k = 0; k < 3; k++) {
        const double band = BAND_OF(clamp(colour[k], 0, 1), clamp(colour[min_int(k + 1, 2)], 0, 1));
        absorption[k] = (float)ABSORPTION_OF(band);
    }
}

static inline void pigment_colour(const float absorption[3], float colour[3])
{
    double next = 0;
    for (int k = 2; k >= 0; k--) {
        const double band = REFLECTANCE_OF(fmax(absorption[k], 0), sqrt);
        next = k == 2 ? BLUE_OF(band) : CHANNEL_OF(band, next);
        colour[k] = (float)clamp(next, 0, 1);
    }
}

/* Whether the scene's dye is paint. */
static inline bool scene_has_pigment(const Scene *scene)
{
    bool found = false;
    for (const Layer *layer = scene->layers; layer < scene->layers + scene->layer_count; layer++)
        found |= layer->show == SHOW_DYE && layer->blend == BLEND_PIGMENT;
    return found && scene->dimensions == 2 && scene->solver == SOLVER_SMOKE;
}
