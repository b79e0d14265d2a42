/* The validation of the [sea] section. */
#pragma once

#include "core/scene/entries.h"

/* Must run before the walls are resolved, because a coupled sea removes the side walls. */
bool resolve_sea(Scene *scene, const Entries *entries, Error *error);
