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

/* The frozen text of a preset in one of the releases whose checkpoints did not name their preset; see stored.h.
 * Editions count from 1. Returns NULL past the last. */
const char *preset_released(const char *name, int edition);
