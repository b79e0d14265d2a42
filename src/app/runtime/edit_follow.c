#include "app/runtime/edit_follow.h"

#include <stdlib.h>
#include <string.h>

#include "app/runtime/draft.h"
#include "io/video/image.h"

typedef struct {
    Text assignments; /* each ended by a NUL */
    int count;
    bool has_text, has_drives, needs_restart;
} Differences;

static bool same_list(const Section *section, const Scene *a, const Scene *b)
{
    if (section_count(section, a) != section_count(section, b)) return false;
    for (int index = 0; section->capacity && index < section_count(section, a); index++)
        if (strcmp(section_member(section, a, index), section_member(section, b, index)) != 0) return false;
    return true;
}

/* But for the drives, which a running scene can gain and lose. */
static bool same_members(const Scene *a, const Scene *b)
{
    if (a->dimensions != b->dimensions) return false;
    for (const Section *section = sections; section->name; section++)
        if (section_serves(section, a) != section_serves(section, b) ||
            (section->parameters != drive_keys && !same_list(section, a, b)))
            return false;
    return true;
}

static Differences find_differences(const Scene *now, const Scene *wanted, const Scene *before, Scene *scratch)
{
    Differences found = {.needs_restart = !same_members(now, wanted),
                         .has_drives = !same_list(section_named("drive"), now, wanted)};
    for (Address address = {0}; !found.needs_restart && address_next(now, &address);) {
        if (address.section->parameters == drive_keys) {
            found.has_drives = found.has_drives || !value_same(address.parameter, address_value(now, address),
                                                               address_value(wanted, address));
            continue;
        }
        if (value_same(address.parameter, address_value(now, address), address_value(wanted, address))) continue;
        if (!address.parameter->live) {
            found.needs_restart = !same_members(before, wanted) || !draft_is_automatic(wanted, address, scratch) ||
                                  !draft_is_automatic(before, address, scratch);
            continue;
        }
        char name[ADDRESS_SIZE];
        address_name(now, address, name);
        text_print(&found.assignments, "%s=", name);
        value_print(&found.assignments, address.parameter, address_value(wanted, address));
        text_add(&found.assignments, "", 1);
        found.count++;
        found.has_text |= address.parameter->type == TYPE_TEXT;
    }
    return found;
}

/* Whether the changes are valid one at a time. Some are valid only together, as when a sphere replaces a box. */
static bool are_valid_one_by_one(const Differences *found, const Scene *now, Scene *scratch)
{
    Error ignored;
    scene_copy(scratch, now);
    const char *assignment = found->assignments.chars;
    for (int i = 0; i < found->count; i++, assignment += strlen(assignment) + 1)
        if (!scene_set_live(scratch, assignment, &ignored)) return false;
    return true;
}

static bool set_all(Show *show, const Differences *found, const Scene *wanted, Error *error)
{
    if (found->has_text && !shapes_check(wanted, image_read_shape, NULL, error)) return false;
    const char *assignment = found->assignments.chars;
    for (int i = 0; i < found->count; i++, assignment += strlen(assignment) + 1)
        if (!show_apply(show, (Event){.kind = EVENT_SET, .assignment = assignment}, error)) return false;
    return !found->has_drives || show_apply(show, (Event){.kind = EVENT_DRIVES, .scene = wanted}, error);
}

bool edit_follow(Show *show, const Scene *wanted, const Scene *before, Error *error)
{
    const Scene *now = world_written_scene(show->world);
    Scene *scratch = scene_clone(now, error);
    if (!scratch) return false;
    const Differences found = find_differences(now, wanted, before, scratch);
    bool good = !found.assignments.failed || OUT_OF_MEMORY(error);
    if (good && (found.needs_restart || (found.count > 1 && !are_valid_one_by_one(&found, now, scratch))))
        good = show_change_scene(show, wanted, 0, error);
    else if (good)
        good = set_all(show, &found, wanted, error);
    free(found.assignments.chars);
    free(scratch);
    return good;
}
