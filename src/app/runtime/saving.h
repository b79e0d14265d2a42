/* Saves the scene that plays as a file. */
#pragma once

#include "sim/world/world.h"

/* Turns a typed name into a path: trims it, expands ~/ to the home folder, and adds .ini if that is missing. */
bool saving_path(const char *name, char path[PATH_SIZE], Error *error);

/* Replaces the file, whole or not at all. Painted obstacles go into a new picture beside it. */
bool saving_write(const World *world, const char *path, Error *error);
