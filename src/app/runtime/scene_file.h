/* Loads the scenes that a user names. */
#pragma once

#include "core/scene/scene.h"

/* As scene_load, and prints the warnings about the scene's text. */
Scene *scene_file_load(const char *name, Overrides overrides, Error *error);
