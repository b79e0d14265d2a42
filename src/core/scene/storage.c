/* A scene's allocation: the Scene struct, then its lists in the order of the table of sections. */
#include "core/scene/storage.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"

static size_t list_bytes(const Section *list, int members)
{
    const size_t alignment = alignof(max_align_t);
    return ((size_t)min_int(members, list->capacity) * list->member_size + alignment - 1) / alignment * alignment;
}

/* The pointers have different types, so they are read and written as bytes. */
static void point_list(Scene *scene, const Section *list, size_t offset)
{
    const char *first = (char *)scene + offset;
    memcpy((char *)scene + list->offset, &first, sizeof first);
}

static size_t list_start(const Section *list, const Scene *scene)
{
    const char *first;
    memcpy(&first, (const char *)scene + list->offset, sizeof first);
    return (size_t)(first - (const char *)scene);
}

static int *count_of(const Section *list, Scene *scene)
{
    return (int *)((char *)scene + list->count_offset);
}

size_t section_member_offset(const Section *section, const Scene *scene, int index)
{
    return (section->is_in_tail ? list_start(section, scene) : section->offset) + (size_t)index * section->member_size;
}

int address_index(const Scene *scene, Address address)
{
    const Section *section = address.section;
    if (!section->capacity) return 0;
    return (int)((address.member_offset - section_member_offset(section, scene, 0)) / section->member_size);
}

/* Points each list to its place in the tail. */
static void lay_out(Scene *scene, ListRoom *room, const void *context)
{
    scene->bytes = sizeof(Scene);
    for (const Section *list = sections; list->name; list++) {
        if (!list->is_in_tail) continue;
        point_list(scene, list, scene->bytes);
        scene->bytes += list_bytes(list, room(list, context));
    }
}

Scene *scene_allocate(ListRoom *room, const void *context, Error *error)
{
    size_t bytes = sizeof(Scene);
    for (const Section *list = sections; list->name; list++)
        if (list->is_in_tail) bytes += list_bytes(list, room(list, context));
    Scene *scene = calloc(1, bytes);
    if (!scene) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    lay_out(scene, room, context);
    return scene;
}

/* Most of a track is room for keys that it does not have, which would be most of the bytes of a scene. */
static void copy_members(Scene *to, const Scene *from, const Section *list)
{
    for (int index = 0; index < section_count(list, from); index++) {
        const void *member = section_member(list, from, index);
        const size_t used = list->parameters == track_keys
                                ? offsetof(Track, keys) + strlen(((const Track *)member)->keys) + 1
                                : list->member_size;
        memcpy(section_member(list, to, index), member, used);
    }
}

typedef struct {
    const Scene *scene;
    const Section *growing; /* may be NULL */
    bool has_room_for_drives;
} CloneRequest;

/* scene_resolve adds a layer if none shows a cloud of particles, so a scene with particles has room for that layer. */
static int room_in_clone(const Section *list, const void *context)
{
    const CloneRequest *request = context;
    if (request->has_room_for_drives && list->parameters == drive_keys) return list->capacity;
    const bool may_gain_layer = list->offset == offsetof(Scene, layers) && request->scene->cloud_count > 0;
    return section_count(list, request->scene) + may_gain_layer + (list == request->growing);
}

static Scene *clone_as_asked(CloneRequest request, Error *error)
{
    const Scene *scene = request.scene;
    Scene *clone = scene_allocate(room_in_clone, &request, error);
    if (!clone) return NULL;
    *clone = *scene;
    lay_out(clone, room_in_clone, &request);
    for (const Section *each = sections; each->name; each++)
        if (each->is_in_tail) copy_members(clone, scene, each);
    return clone;
}

Scene *scene_clone_with_room(const Scene *scene, const Section *list, Error *error)
{
    return clone_as_asked((CloneRequest){scene, list, false}, error);
}

Scene *scene_clone_with_room_for_drives(const Scene *scene, Error *error)
{
    return clone_as_asked((CloneRequest){scene, NULL, true}, error);
}

Scene *scene_clone(const Scene *scene, Error *error)
{
    return scene_clone_with_room(scene, NULL, error);
}

void scene_copy(Scene *to, const Scene *from)
{
    const size_t bytes = to->bytes;
    ASSERT(to != from);
    *to = *from;
    to->bytes = bytes;
    for (const Section *list = sections; list->name; list++) {
        if (!list->is_in_tail) continue;
        ASSERT(section_member_offset(list, from, section_count(list, from)) <= bytes);
        point_list(to, list, list_start(list, from));
        copy_members(to, from, list);
    }
}

static bool has_room(const Section *list, const Scene *scene)
{
    const int count = section_count(list, scene);
    const Section *next = list + 1;
    while (next->name && !next->is_in_tail) next++;
    const size_t end = next->name ? list_start(next, scene) : scene->bytes;
    return count < list->capacity && (!list->is_in_tail || section_member_offset(list, scene, count + 1) <= end);
}

void *scene_add_member(Scene *scene, const Section *section, const char *name)
{
    ASSERT(!section->capacity || has_room(section, scene));
    char *member = section_member(section, scene, section->capacity ? (*count_of(section, scene))++ : 0);
    if (section->capacity) {
        memset(member, 0, section->member_size);
        snprintf(member, NAME_SIZE, "%s", name);
    }
    for (const Parameter *parameter = section->parameters; parameter->name; parameter++)
        parameter_set_default(parameter, scene->dimensions, member);
    return member;
}

void scene_remove_member(Scene *scene, const Section *list, int index)
{
    ASSERT(list->capacity && index >= 0 && index < section_count(list, scene));
    const int count = --*count_of(list, scene);
    char *member = section_member(list, scene, index);
    memmove(member, member + list->member_size, (size_t)(count - index) * list->member_size);
}
