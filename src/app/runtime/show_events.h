/* The one way in which anything acts on a show's world: as an event, which is also saved for replay. */
#pragma once

#include "app/runtime/show_state.h"

/* Applies the event at once, and saves it. A scene that is refused leaves the old one playing. */
bool show_apply(Show *show, Event event, Error *error);

/* Starts this scene at the current level of quality, and fades the old one out over these seconds. */
bool show_change_scene(Show *show, const Scene *scene, double fade_seconds, Error *error);
/* The same for a scene that passes scene_can_take_fluid. */
bool show_change_scene_keeping_fluid(Show *show, const Scene *scene, double fade_seconds, Error *error);

/* Adds the event to the saved input, if that is being written. After a failure nothing more is saved. */
bool show_save_event(Show *show, Event event, Error *error);
