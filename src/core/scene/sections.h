/* The sections of a scene file and their parameters. */
#pragma once

#include "core/scene/scene.h"

enum { ANY_IN_3D = 8 }; /* a bit beside those of the solvers */

typedef struct {
    const char *name; /* NULL ends the table */
    int solvers;      /* that it serves */
    const char *help;
    const Parameter *parameters;
    size_t offset; /* in Scene, of the settings or of the first of a list */
    /* Lists only: their members start with a name. */
    size_t count_offset, member_size;
    int capacity;
} Section;

#define FAR 1e6  /* m */
#define FAST 1e4 /* m/s */
#define HOT 1e5  /* K */

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
/* The name is released, so it is spelt out: the field may be renamed, and the name may not. */
#define KEY(name, Owner, field) name, offsetof(Owner, field)
#define LIVE true
#define FIXED false

extern const Section sections[];
extern const Parameter look_keys[], control_keys[], particle_keys[], track_keys[], drive_keys[];
extern const char *const wall_names[MAX_WALLS];

/* Where a parameter's value lies in a Scene. */
typedef struct {
    const Section *section;
    const Parameter *parameter;
    size_t member_offset;
} Address;

/* `name` is "section.key" or "section.name.key". */
bool scene_find(const Scene *scene, const char *name, Address *address, Error *error);

/* Whether keyframes and drives may set it. */
static inline bool address_may_blend(Address address)
{
    return address.parameter->live && address.section->parameters != track_keys &&
           address.section->parameters != drive_keys;
}

static inline bool section_serves(const Section *section, const Scene *scene)
{
    return section->solvers & (scene->solver | (scene->dimensions == 3 ? ANY_IN_3D : 0));
}

static inline int section_count(const Section *section, const Scene *scene)
{
    return section->capacity ? *(const int *)((const char *)scene + section->count_offset) : 1;
}

static inline size_t section_member_offset(const Section *section, int index)
{
    return section->offset + (size_t)index * section->member_size;
}
