/* The sections of a scene file and their parameters. */
#pragma once

#include "core/scene/keys.h"
#include "core/scene/scene.h"

enum { ANY_IN_3D = 1 << 30 }; /* a further bit for Section.solvers: the section serves every 3D scene */

typedef struct {
    const char *name; /* NULL ends the table */
    int solvers;      /* the Solver bits of the solvers that it serves */
    const char *help;
    const Parameter *parameters;
    size_t offset; /* of the settings or the list in Scene */
    /* The rest is for lists, and 0 for a section that occurs once. Each member of a list starts with its name. */
    size_t count_offset, member_size;
    int capacity;    /* the most members that a scene may have */
    bool is_in_tail; /* the Scene holds a pointer at `offset`, not an array */
} Section;

extern const Section sections[];
extern const char *const wall_names[MAX_WALLS];

/* The location of a parameter's value in a Scene. It holds for every scene whose lists are equally long. */
typedef struct {
    const Section *section;
    const Parameter *parameter;
    size_t member_offset;
} Address;

/* Finds a parameter by its name, which is "section.key" or "section.name.key". */
bool scene_find(const Scene *scene, const char *name, Address *address, Error *error);

/* Prints "[section name]" and a line break, so that it reads back to the same name. */
void section_print_heading(Text *text, const Section *section, const char *name);

/* Whether keyframes and drives may set this parameter. */
static inline bool address_may_blend(Address address)
{
    return address.parameter->live && address.section->parameters != track_keys &&
           address.section->parameters != drive_keys && address.section->parameters != knob_keys;
}

static inline bool section_serves(const Section *section, const Scene *scene)
{
    return section->solvers & (scene->solver | (scene->dimensions == 3 ? ANY_IN_3D : 0));
}

static inline int section_count(const Section *section, const Scene *scene)
{
    return section->capacity ? *(const int *)((const char *)scene + section->count_offset) : 1;
}

/* The distance in bytes from the start of the scene to a member, or to a section that is no list. Scenes whose lists
 * are equally long have the same offsets. */
size_t section_member_offset(const Section *section, const Scene *scene, int index);

static inline void *section_member(const Section *section, const Scene *scene, int index)
{
    return (char *)scene + section_member_offset(section, scene, index);
}

/* The index of the addressed member in its list; 0 for a section that is no list. */
int address_index(const Scene *scene, Address address);

/* A copy in which one list has room for one more member. The caller frees it. */
Scene *scene_clone_with_room(const Scene *scene, const Section *list, Error *error);

/* Appends a member with default values to a list that has room for it. A section that is no list is reset to its
 * defaults. */
void *scene_add_member(Scene *scene, const Section *section, const char *name);

/* Closes the gap, so pointers to later members go stale. The allocation keeps its size. */
void scene_remove_member(Scene *scene, const Section *list, int index);
