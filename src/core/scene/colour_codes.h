/* In a scene file a # starts a comment, or a colour's code. It is a code only where a colour is still missing, so a
 * file that is valid without codes keeps its meaning. */
#pragma once

#include "core/scene/entries.h"

/* As parameter_parse. A colour or a gradient is read with its codes. */
bool colour_codes_parse(const Parameter *parameter, const SceneEntry *entry, int dimensions, void *member,
                        Error *error);

/* Call it once all entries have been applied, since only then is it known what keyframes and drives change. It gives
 * those their codes, and moves every code from its entry's comment into its value. */
bool colour_codes_resolve(Scene *scene, const Entries *entries, Error *error);
