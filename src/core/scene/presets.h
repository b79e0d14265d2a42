/* The scenes built into the program. */
#pragma once

#include "core/scene/scene.h"

typedef struct {
    char name[NAME_SIZE];
    char summary[160]; /* the comment on its first line */
    const char *text;
} Preset;

/* Presets are sorted by name. Returns false if `index` is past the last. */
bool preset_at(int index, Preset *preset);

/* The index of a preset, or -1 if none has this name. */
int preset_find(const char *name);

/* A released text of this preset that a later one has replaced. Editions count from 1; NULL past the last. */
const char *preset_superseded(const char *name, int edition);
