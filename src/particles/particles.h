/* Clouds of particles that the smoke's flow carries, and that springs draw home. */
#pragma once

#include "smoke/smoke.h"

typedef struct Particles Particles;

/* What a camera last saw, cropped to fill the domain. `colour` is NULL until it has seen something. */
typedef struct {
    cl_mem colour; /* planes of linear red, green and blue; y up, and flipped as the scene asks */
    Grid grid;
} CameraView;

/* For all of the scene's clouds, if it has any. The scene and the shapes are the owner's. */
Particles *particles_create(Compute *compute, const Scene *scene, const Shapes *shapes, Error *error);
void particles_destroy(Particles *particles);

/* Back to the start. */
bool particles_reset(Particles *particles, const Smoke *smoke, Error *error);

/* After each smoke step. It follows the scene's live keys, the clouds' counts, which quality changes, and the shapes'
 * stencils. The smoke may have another grid than in the step before. */
bool particles_step(Particles *particles, const Smoke *smoke, CameraView camera, Error *error);
