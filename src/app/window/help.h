/* What the window tells a user about its controls. In a list, a tab parts each control from what it does. */
#pragma once

#include "core/scene/scene.h"

/* One sentence for the start of the program. */
const char *help_greeting(const Scene *scene);

/* The list of the pointer's and the view's controls, which depend on the scene. */
const char *help_scene_controls(const Scene *scene);

/* The list of the keys that serve every scene. */
extern const char help_keys[];
