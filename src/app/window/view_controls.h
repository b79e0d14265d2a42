/* Orbit, zoom and tilt: turns the mouse, keys and two fingers into changes of the view camera and of gravity's
 * direction. */
#pragma once

#include <SDL.h>

#include "app/window/pinch.h"
#include "core/scene/scene.h"

enum { MAX_VIEW_CHANGES = 4, VIEW_CHANGE_SIZE = 128 };

/* All zeros is a valid start, also for each new scene. */
typedef struct {
    double yaw, pitch, zoom; /* degrees, degrees and wheel notches that are still to be applied */
    double tilt[2];          /* degrees, toward the picture's right and toward the viewer */
    double level_gravity[3];
    bool knows_level, tilt_changed, tilts_by_mouse;
    Pinch pinch;
} ViewControls;

/* True if the event was meant for these controls, and so should not stir. `window_height` is in the mouse's units. */
bool view_controls_handle_event(ViewControls *controls, const Scene *scene, const SDL_Event *event, int window_height);

/* The same for a finger in a 3D scene. Its position is in heights of the picture. */
bool view_controls_handle_finger(ViewControls *controls, const SDL_TouchFingerEvent *event, const double position[2],
                                 double now);

/* Writes what has changed since the last call, as assignments like those after --set, and returns their count. */
int view_controls_take_changes(ViewControls *controls, const Scene *scene, double time,
                               char changes[MAX_VIEW_CHANGES][VIEW_CHANGE_SIZE]);
