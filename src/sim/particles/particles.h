/* All that a fluid advects without being affected by it: tracers, and clouds of particles with mass, which springs draw
 * back to their rest positions (Fortin 2011). */
#pragma once

#include "sim/particles/cloud.h"
#include "sim/particles/flow.h"
#include "sim/particles/tracers.h"

typedef struct {
    Fluid *fluid; /* the owner's */
    Tracers tracers;
    Cloud clouds[MAX_CLOUDS];
    FlowResampler resampler;
    double time; /* simulated seconds up to which they have been advected */
} Particles;

/* Release them after a failure too. */
bool particles_create(Particles *particles, Fluid *fluid, Error *error);
void particles_release(Particles *particles);

/* Call it after the fluid's reset. */
bool particles_reset(Particles *particles, Error *error);

/* Call it after each of the fluid's steps, with that step's number and length. It follows the scene's live keys, the
 * clouds' counts, which quality changes, and the fluid's grid. `picture` is the camera's, as CameraInput.colour has it,
 * and has no buffer until the camera has seen something. */
bool particles_step(Particles *particles, int64_t step, double time_step, DeviceField picture, Error *error);

/* Follows a 2D domain whose sides have been multiplied by `stretch`. */
bool particles_stretch(Particles *particles, const double stretch[2], Error *error);

/* The fluid's colour, for clouds that take it. */
DeviceField particles_dye(const Particles *particles);

void particles_serialize(Particles *particles, Archive *archive);
