/* The scenes built into the program. */
#pragma once

#include "core/scene/scene.h"

typedef struct {
    char name[NAME_SIZE];
    char summary[160]; /* the comment on its first line */
    const char *text;
} Preset;

/* In the order of their names; false past the last. */
bool preset_at(int index, Preset *preset);

/* -1 if there is none of that name. */
int preset_find(const char *name);

/* A released text of this preset that a later one has replaced. Editions count from 1; NULL past the last. */
const char *preset_superseded(const char *name, int edition);
