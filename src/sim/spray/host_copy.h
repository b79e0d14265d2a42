/* The spray on the host, for measures, exports and checkpoints. Each function waits for the device. */
#pragma once

#include "sim/spray/spray.h"

/* In SI units. The planes of kernels/sim/spray/pool.h tell what the members hold. */
typedef struct {
    int flags;
    vec3 position, velocity;
    float radius, age, mass, crowd;
    vec3 dye;
} SprayParticle;

/* Returns the particles in the order of their slots, but no drop that has landed or left. The caller frees them. NULL
 * is a failure. */
SprayParticle *spray_read(SprayPoints points, Compute *compute, int *count, Error *error);
/* Replaces all particles by these. */
bool spray_write(Spray *spray, Compute *compute, const SprayParticle *particles, int count, Error *error);

/* Returns the mass of all drops, in kg. */
double spray_mass(SprayPoints points, Compute *compute);

void spray_serialize(Spray *spray, Compute *compute, Archive *archive);
