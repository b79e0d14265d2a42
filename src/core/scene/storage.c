/* Copying a scene, less the room that its lists leave unused. */
#include <stdlib.h>
#include <string.h>

#include "core/scene/sections.h"

/* The sections lie in a Scene in the order of their table. */
void scene_copy(Scene *to, const Scene *from)
{
    size_t start = 0;
    for (const Section *section = sections; section->name; section++) {
        if (!section->capacity) continue;
        const size_t end = section_member_offset(section, section_count(section, from));
        memcpy((char *)to + start, (const char *)from + start, end - start);
        start = section_member_offset(section, section->capacity);
    }
    memcpy((char *)to + start, (const char *)from + start, sizeof *from - start);
}

Scene *scene_clone(const Scene *scene, Error *error)
{
    Scene *clone = calloc(1, sizeof *clone);
    if (clone)
        scene_copy(clone, scene);
    else
        OUT_OF_MEMORY(error);
    return clone;
}
