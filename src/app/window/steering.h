/* Turns the mouse and keys into changes of a water scene's view and gravity. */
#pragma once

#include <SDL.h>

#include "core/scene/scene.h"

enum { MOST_STEERING_CHANGES = 4, STEERING_TEXT = 128 };

/* All zeros is a valid start, also for each new scene. */
typedef struct {
    double yaw, pitch, zoom; /* degrees, degrees and notches that have not been passed on yet */
    double lean[2];          /* degrees, toward the picture's right and toward the eye */
    double level_gravity[3];
    bool knows_level, lean_changed, leans_by_mouse;
} Steering;

/* True if the event was meant for steering, and so should not stir. `window_height` is in the mouse's units. */
bool steering_hear(Steering *steering, const Scene *scene, const SDL_Event *event, int window_height);

/* Writes what has changed since the last call, as live assignments, and gives their count. */
int steering_changes(Steering *steering, const Scene *scene, double time,
                     char changes[MOST_STEERING_CHANGES][STEERING_TEXT]);
