/* Finds sections, members and keys by their names. A refusal suggests what was probably meant. */
#pragma once

#include "core/scene/sections.h"

const Section *find_section(const char *name, Error *error);

/* Appends a member of this name if there is none and `may_add` is set. */
void *find_member(Scene *scene, const Section *section, const char *name, bool may_add, Error *error);

/* `value` is what the key was to be given, or "". It only serves the hint. */
const Parameter *find_parameter(const Scene *scene, const Section *section, const char *key, const char *value,
                                Error *error);
