#include "app/runtime/draft.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/scene/resolve.h"

bool address_next(const Scene *scene, Address *address)
{
    if (address->parameter && (++address->parameter)->name) return true;
    const Section *section = address->section ? address->section : sections;
    int index = address->section ? address_index(scene, *address) + 1 : 0;
    for (; section->name; section++, index = 0) {
        if (!section_serves(section, scene) || index >= section_count(section, scene)) continue;
        *address = (Address){section, section->parameters, section_member_offset(section, scene, index)};
        return true;
    }
    return false;
}

static const char *member_name(const Scene *scene, Address address)
{
    return address.section->capacity ? (const char *)scene + address.member_offset : "";
}

void address_name(const Scene *scene, Address address, char name[ADDRESS_SIZE])
{
    const char *member = member_name(scene, address), *key = address.parameter ? address.parameter->name : "";
    snprintf(name, ADDRESS_SIZE, "%s%s%s%s%s", address.section->name, *member ? "." : "", member, *key ? "." : "", key);
}

static Parameter alone(const Parameter *parameter)
{
    Parameter copy = *parameter;
    copy.offset = 0;
    return copy;
}

void value_default(const Parameter *parameter, int dimensions, ParameterValue *value)
{
    Parameter lone = alone(parameter);
    if (parameter_size(&lone) > sizeof *value) lone.high = sizeof *value; /* a track's keys */
    memset(value, 0, parameter_size(&lone));
    parameter_set_default(&lone, dimensions, value);
}

bool value_copy(const Parameter *parameter, ParameterValue *to, const void *from)
{
    if (parameter->type >= TYPE_PATH) return snprintf(to->text, VALUE_SIZE, "%s", (const char *)from) <= PATH_SIZE;
    memcpy(to, from, parameter_size(parameter));
    return true;
}

static bool same_numbers(const double *a, const double *b, int count)
{
    for (int i = 0; i < count; i++)
        if (a[i] != b[i] && !(isnan(a[i]) && isnan(b[i]))) return false;
    return true;
}

static bool same_gradient(const Gradient *a, const Gradient *b)
{
    bool same = a->count == b->count && strcmp(a->name, b->name) == 0;
    for (int i = 0; same && i < a->count; i++) same = same_numbers(a->stops[i], b->stops[i], 4);
    return same;
}

bool value_same(const Parameter *parameter, const void *a, const void *b)
{
    if (parameter->type == TYPE_NUMBER) return same_numbers(a, b, 1);
    if (parameter->type <= TYPE_SWITCH) return *(const int *)a == *(const int *)b;
    if (parameter->type == TYPE_GRADIENT) return same_gradient(a, b);
    if (parameter->type >= TYPE_PATH) return strcmp(a, b) == 0;
    const Numbers *first = a, *second = b;
    return first->count == second->count && same_numbers(first->at, second->at, first->count) &&
           same_numbers(first->percents, second->percents, first->count);
}

void value_print(Text *text, const Parameter *parameter, const void *value)
{
    const Parameter lone = alone(parameter);
    parameter_print(text, &lone, value);
}

bool draft_is_automatic(const Scene *scene, Address address, Scene *scratch)
{
    if (strcmp(address.parameter->fallback, "auto") != 0) return false;
    Error ignored;
    scene_copy(scratch, scene);
    parameter_set_default(address.parameter, scene->dimensions, (char *)scratch + address.member_offset);
    return value_same(address.parameter, address_value(scene, address), address_value(scratch, address)) ||
           (scene_resolve(scratch, &(Entries){.path = ""}, &ignored) &&
            value_same(address.parameter, address_value(scene, address), address_value(scratch, address)));
}

Scene *draft_of(const Scene *scene, Error *error)
{
    Scene *scratch = scene_clone(scene, error);
    Scene *draft = scratch ? scene_clone(scene, error) : NULL;
    for (Address address = {0}; draft && address_next(scene, &address);)
        if (draft_is_automatic(scene, address, scratch))
            parameter_set_default(address.parameter, scene->dimensions, (char *)draft + address.member_offset);
    free(scratch);
    return draft;
}

/* Whether the section's heading has a meaning even without keys: it chooses the solver, or adds a member. */
static bool must_appear(const Section *section)
{
    return section->offset == offsetof(Scene, smoke) || section->offset == offsetof(Scene, water) ||
           (section->capacity && section->offset != offsetof(Scene, walls));
}

void draft_print(Text *text, const Scene *draft)
{
    size_t headed = 0; /* the offset of the member whose heading was printed last */
    for (Address address = {0}; address_next(draft, &address);) {
        ParameterValue fallback;
        value_default(address.parameter, draft->dimensions, &fallback);
        const bool is_default = value_same(address.parameter, address_value(draft, address), &fallback);
        if (headed != address.member_offset && (!is_default || must_appear(address.section))) {
            if (headed) text_print(text, "\n");
            section_print_heading(text, address.section, member_name(draft, address));
            headed = address.member_offset;
        }
        if (is_default) continue;
        text_print(text, "%s = ", address.parameter->name);
        value_print(text, address.parameter, address_value(draft, address));
        text_print(text, "\n");
    }
}

/* Removes the line number or "--set" from the start of a message, since the user wrote neither the text nor the
 * override. */
static void drop_origin(Error *error)
{
    const char *start = error->message;
    if (strncmp(start, "--set ", 6) == 0) start += 6;
    if (*start == ':' && strchr(start, ' ')) start = strchr(start, ' ') + 1;
    memmove(error->message, start, strlen(start) + 1);
}

Scene *draft_resolve(const Scene *draft, Overrides changes, Error *error)
{
    Text text = {0};
    draft_print(&text, draft);
    char *printed = text_finish(&text, error);
    Scene *scene = printed ? scene_parse(printed, "", changes, error) : NULL;
    if (!scene) drop_origin(error);
    free(printed);
    return scene;
}

void draft_fresh_name(const Scene *scene, const Section *section, const char *stem, char name[NAME_SIZE])
{
    snprintf(name, NAME_SIZE, "%s", stem);
    for (int index = 0, number = 1; index < section_count(section, scene); index++) {
        if (strcmp(section_member(section, scene, index), name) != 0) continue;
        snprintf(name, NAME_SIZE, "%.30s %d", stem, ++number);
        index = -1;
    }
}

const Section *section_named(const char *name)
{
    const Section *section = sections;
    while (section->name && strcmp(section->name, name) != 0) section++;
    return section;
}
