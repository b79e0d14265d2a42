/* The scenes built into the program. */
#pragma once

#include "scene/scene.h"

typedef struct {
    char name[NAME_SIZE];
    char summary[160]; /* the comment on its first line */
    const char *text;
} Preset;

/* In the order of their names; false past the last. */
bool preset_at(int index, Preset *preset);

/* -1 if there is none of that name. */
int preset_find(const char *name);
