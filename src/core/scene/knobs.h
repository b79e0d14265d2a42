/* The few controls that a scene names for the panel's front page. */
#pragma once

#include "core/scene/entries.h"
#include "core/scene/sections.h"

typedef enum { KNOB_NONE, KNOB_SLIDER, KNOB_CHOICE, KNOB_COLOURS } KnobKind;

/* The control that a parameter of this type gets. */
KnobKind knob_kind_of(ParameterType type);

/* Finds the parameters that a knob sets, and returns their count. Those of a part that the scene lacks are left out, so
 * a part can be removed or renamed without breaking the scene. */
int knob_targets(const Scene *scene, const Knob *knob, Address targets[MAX_KNOB_TARGETS]);

/* Refuses a knob unless its parameters are live, and can share one control. */
bool knobs_resolve(Scene *scene, const Entries *entries, Error *error);

/* True, with the warning, if this entry gives a knob a part that the scene lacks. */
bool knob_lacks_part(const Scene *scene, const SceneEntry *entry, Error *doubt);

/* Takes the names of such parts out of the knobs, and removes the knobs that are left with none. */
void knobs_prune(Scene *scene);
