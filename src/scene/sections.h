/* The sections of a scene file and their parameters. */
#pragma once

#include "scene/scene.h"

typedef struct {
    const char *name; /* NULL ends the table */
    const char *help;
    const Parameter *parameters;
    size_t offset; /* in Scene, of the settings or of the first of a list */
    /* Lists only: their members start with a name. */
    size_t count_offset, member_size;
    int capacity;
} Section;

extern const Section sections[];
extern const char *const wall_names[MAX_WALLS];

static inline int section_count(const Section *section, const Scene *scene)
{
    return section->capacity ? *(const int *)((const char *)scene + section->count_offset) : 1;
}

static inline size_t section_member_offset(const Section *section, int index)
{
    return section->offset + (size_t)index * section->member_size;
}
