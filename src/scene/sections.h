/* The sections of a scene file and their parameters. */
#pragma once

#include "scene/scene.h"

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

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define KEY(Owner, field) #field, offsetof(Owner, field)
#define LIVE true
#define FIXED false

extern const Section sections[];
extern const Parameter look_keys[];
extern const char *const wall_names[MAX_WALLS];

static inline int section_count(const Section *section, const Scene *scene)
{
    return section->capacity ? *(const int *)((const char *)scene + section->count_offset) : 1;
}

static inline size_t section_member_offset(const Section *section, int index)
{
    return section->offset + (size_t)index * section->member_size;
}
