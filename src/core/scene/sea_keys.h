/* The [sea] section. */
#pragma once

#include "core/scene/entries.h"

extern const Parameter sea_keys[];

/* Before the walls are resolved. */
bool resolve_sea(Scene *scene, const Entries *entries, Error *error);
