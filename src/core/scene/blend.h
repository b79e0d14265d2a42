/* Interpolates a live parameter between two values that are given as text, for keyframes and drives. */
#pragma once

#include "core/scene/sections.h"

/* Finds a parameter that may be animated. `use` completes the message "NAME cannot ...", as in "have keyframes". */
bool blend_find(const Scene *scene, const char *name, const char *use, Address *address, Error *error);

/* Refuses a value that cannot be animated. */
bool blend_fits(const Parameter *parameter, const char *text, int dimensions, Error *error);

/* Sets the parameter to from + share × (to - from). Choices and texts cannot be interpolated, and take `from`. With
 * a share of 0, `to` is not read. */
void blend_set(Scene *scene, Address address, const char *from, const char *to, double share);

static inline bool type_blends(ParameterType type)
{
    return type != TYPE_CHOICE && type != TYPE_SWITCH && type < TYPE_PATH;
}

/* Whether `value` points to the field of the scene that has this name. */
bool blend_names(const Scene *scene, const char *name, const void *value);
