/* The target of a [control] section, as control particles (Thürey 2007, chapter 9). They run along a path, or
 * replay a coarser simulation. A shape is only placed here, and shape_target.h fills it. */
#pragma once

#include "sim/control/close_up.h"
#include "sim/shapes/shapes.h"

typedef struct {
    vec3 position, velocity;
    float coverage; /* the fraction of the cube round it that should hold fluid */
} ControlParticle;

typedef struct {
    ControlParticle *at;
    int count, capacity;
    float spacing; /* the side of each one's cube, in m */
} ControlParticles;

enum { RECORDING_FPS = 30 };

/* A coarser simulation, with a particle for each wet cell of each frame. */
typedef struct {
    ControlParticles all;
    int *starts; /* each frame's first particle, and then the count of all */
    int frame_count;
} ControlRecording;

/* What a target keeps from one call to the next. All zeros is a valid start. */
typedef struct {
    ControlParticles particles;
    uint64_t fingerprint; /* a hash of all that the particles were made from */
    vec3 centre;          /* of the shape */
    Shape shape;          /* as it was last placed */
    double time;
    CloseUp close_up;
} ControlTarget;

bool control_particles_add(ControlParticles *particles, ControlParticle particle, Error *error);

static inline bool target_is_shape(const ControlSettings *settings)
{
    return !settings->path[0] && !settings->run[0];
}

/* Brings the shape or the particles to this time, and says whether they `changed`. The nodes are `spacing` metres
 * apart. */
bool target_update(ControlTarget *target, const ControlSettings *settings, const Shapes *shapes,
                   const ControlRecording *recording, double spacing, double time, bool *changed, Error *error);
