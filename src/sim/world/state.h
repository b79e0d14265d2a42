/* The inside of a World. It is private to src/sim and the tests. */
#pragma once

#include "core/scene/drives.h"
#include "core/scene/quality.h"
#include "sim/control/control.h"
#include "sim/fluid.h"
#include "sim/particles/particles.h"
#include "sim/ripples/ripples.h"
#include "sim/surface/copy.h"
#include "sim/world/inbetween_state.h"

typedef struct World World;

struct World {
    Compute *compute;
    Scene *written; /* as the user has it */
    Scene *scene;   /* as it acts now, with its quality, keyframes and drives */
    Quality quality;
    Shapes *shapes;
    Fluid *fluid;
    Particles particles;
    Control controls[MAX_CONTROLS];
    CameraInput cameras[CAMERAS];
    Portrait portrait; /* of the local camera's visitors */
    Signals signals;
    Inbetween inbetween;
    RippleField ripples; /* stepped only in a world that is drawn */

    bool was_regridded;    /* since it was made */
    bool is_just_reshaped; /* water that has taken no step on its new grid */
    bool is_half_read;     /* from a checkpoint that was then refused; a reset mends it */
    int64_t steps;         /* since the start or the last reset */
    double acted_time;     /* that of the keyframes in `scene` */
    double last_stirred;   /* the simulated time of the last stroke or picture from outside */
    Stroke *strokes;       /* that wait for the next step */
    int stroke_count, stroke_capacity;
};

static inline FluidOutputs world_outputs(const World *world)
{
    return world->fluid->type->outputs(world->fluid);
}

/* acting_scene.c. Makes `scene` anew from `written`, for this simulated time. */
void world_evaluate_scene(World *world, double time);
/* Only brings its keyframes, its drives and the view's target to that time. */
void world_animate(World *world, double time);

/* recording.c. Simulates the run that a [control] section follows. The caller frees the recording, after a failure
 * too. */
bool recording_make(ControlRecording *recording, const Shapes *shapes, const ControlSettings *settings, Error *error);

/* results.c. As world_measure, but it takes what `cache` knows, and adds to it. */
bool world_measure_cached(World *world, const char *name, FluidStats *cache, double *value, Error *error);
/* Fails if a greatest speed shows that the fluid is no longer finite. */
bool world_check_speed(const World *world, double speed, Error *error);
