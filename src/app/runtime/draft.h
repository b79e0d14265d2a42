/* A draft is a scene as its author would write it, with "auto" values left unresolved. A running scene has them
 * resolved, so a value counts as automatic if it equals what "auto" would give. */
#pragma once

#include "core/scene/sections.h"

enum { VALUE_SIZE = 2 * PATH_SIZE };

/* Room for a value of any type. */
typedef union {
    double number;
    int whole;
    Numbers numbers;
    Gradient gradient;
    char text[VALUE_SIZE];
} ParameterValue;

/* Steps to the next key that serves the scene's solver. Start with all zeros. */
bool address_next(const Scene *scene, Address *address);
/* Writes the name in the form that --set takes. An address without a parameter names the section or its member. */
void address_name(const Scene *scene, Address address, char name[ADDRESS_SIZE]);

static inline void *address_value(const Scene *scene, Address address)
{
    return (char *)scene + address.member_offset + address.parameter->offset;
}

/* These four take a pointer to the value itself, not to the struct that holds it. */
void value_default(const Parameter *parameter, int dimensions, ParameterValue *value);
/* Returns false for a text of more than PATH_SIZE bytes, which only a track's keys can be. It may then be cut. */
bool value_copy(const Parameter *parameter, ParameterValue *to, const void *from);
bool value_same(const Parameter *parameter, const void *a, const void *b);
void value_print(Text *text, const Parameter *parameter, const void *value);

/* Whether "auto" would give this value. `scratch` is a clone of the scene, and is overwritten. */
bool draft_is_automatic(const Scene *scene, Address address, Scene *scratch);

/* A copy in which the automatic values are set back to "auto". The caller frees it. */
Scene *draft_of(const Scene *scene, Error *error);

/* Prints a scene file that leaves out the defaults. */
void draft_print(Text *text, const Scene *draft);

/* Checks and resolves a draft, after these changes. The caller frees the scene. */
Scene *draft_resolve(const Scene *draft, Overrides changes, Error *error);

/* Makes a name that no member of this list has: `stem`, with a number after it if need be. */
void draft_fresh_name(const Scene *scene, const Section *section, const char *stem, char name[NAME_SIZE]);

const Section *section_named(const char *name);
