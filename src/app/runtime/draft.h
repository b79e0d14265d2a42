/* A scene as its author would write it. A running scene has every "auto" resolved, so a value counts as automatic if
 * it is the one that "auto" would give. */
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
} Value;

/* Steps to the next key that serves the scene's solver. Start with all zeros. */
bool address_next(const Scene *scene, Address *address);
/* As after --set. Without a parameter, it names the section or its member. */
void address_name(const Scene *scene, Address address, char name[ADDRESS_SIZE]);

static inline void *address_value(const Scene *scene, Address address)
{
    return (char *)scene + address.member_offset + address.parameter->offset;
}

/* In these three, a value stands alone and not in its owner. */
void value_default(const Parameter *parameter, int dimensions, Value *value);
bool value_same(const Parameter *parameter, const void *a, const void *b);
void value_print(Text *text, const Parameter *parameter, const void *value);

/* `scratch` is room for a scene. */
bool draft_is_automatic(const Scene *scene, Address address, Scene *scratch);

/* A copy with its automatic values absent. The caller frees it. */
Scene *draft_of(const Scene *scene, Error *error);

/* As a scene file that leaves the defaults out. */
void draft_print(Text *text, const Scene *draft);

/* Checks and resolves a draft, after these changes. The caller frees the scene. */
Scene *draft_resolve(const Scene *draft, Overrides changes, Error *error);

/* A name that no member of this list has: `stem`, else that with a number. */
void draft_fresh_name(const Scene *scene, const Section *section, const char *stem, char name[NAME_SIZE]);

const Section *section_named(const char *name);
