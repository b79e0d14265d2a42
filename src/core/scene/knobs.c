#include "core/scene/knobs.h"

#include <stdio.h>
#include <string.h>

#include "core/base/spelling.h"
#include "core/scene/blend.h"
#include "core/scene/lookup.h"

// clang-format off
const Parameter knob_keys[] = {
    {KEY("parameter", Knob, parameter), TYPE_TEXT, "", 0, TEXT_SIZE, "", LIVE,
     "A live number, choice, switch, colour or gradient, named as after `--set`. Several, with a vertical bar between them, move together or share a palette.", NULL},
    {KEY("range", Knob, range), TYPE_RANGE, "auto", -FAR, FAR, "", LIVE,
     "The values at the left and the right end of a number's slider. Auto takes those of the Settings page.", NULL},
    {0},
};
// clang-format on

KnobKind knob_kind_of(ParameterType type)
{
    if (type == TYPE_NUMBER || type == TYPE_INTEGER) return KNOB_SLIDER;
    if (type == TYPE_CHOICE || type == TYPE_SWITCH) return KNOB_CHOICE;
    return type == TYPE_COLOUR || type == TYPE_GRADIENT ? KNOB_COLOURS : KNOB_NONE;
}

/* Cuts the next name off a list. `*rest` is NULL after the last. */
static void take_name(const char **rest, char name[ADDRESS_SIZE])
{
    const char *start = *rest + strspn(*rest, " \t");
    int length = (int)strcspn(start, "|");
    *rest = start[length] ? start + length + 1 : NULL;
    while (length > 0 && strchr(" \t", start[length - 1])) length--;
    snprintf(name, ADDRESS_SIZE, "%.*s", length, start);
}

/* Whether the name is sound but for its member, which the scene's list does not hold. */
static bool names_absent_part(const Scene *scene, const char *name, Error *why)
{
    Error ignored;
    Address address;
    char head[ADDRESS_SIZE];
    snprintf(head, sizeof head, "%.*s", (int)strcspn(name, ". "), name);
    const Section *section = find_section(head, &ignored);
    const char *key = strrchr(name, '.');
    return section && section->capacity && key && find_parameter(scene, section, key + 1, "", &ignored) &&
           !scene_find(scene, name, &address, why);
}

int knob_targets(const Scene *scene, const Knob *knob, Address targets[MAX_KNOB_TARGETS])
{
    int count = 0;
    for (const char *rest = knob->parameter; rest && count < MAX_KNOB_TARGETS;) {
        Error absent;
        char name[ADDRESS_SIZE];
        take_name(&rest, name);
        count += scene_find(scene, name, &targets[count], &absent);
    }
    return count;
}

static bool check_targets(const Scene *scene, const Knob *knob, Error *error)
{
    const Parameter *first = NULL;
    int count = 0;
    for (const char *rest = knob->parameter; rest;) {
        Address address;
        Error absent;
        char name[ADDRESS_SIZE];
        take_name(&rest, name);
        if (++count > MAX_KNOB_TARGETS) return REFUSE(error, "a knob sets at most %d parameters", MAX_KNOB_TARGETS);
        if (names_absent_part(scene, name, &absent)) continue;
        if (!blend_find(scene, name, "be a knob", &address, error)) return false;
        const Parameter *parameter = address.parameter;
        const KnobKind kind = knob_kind_of(parameter->type);
        if (kind == KNOB_NONE)
            return REFUSE(error, "%s cannot be a knob: name a number, a choice, a switch, a colour or a gradient",
                          name);
        if (!first) first = parameter;
        if (kind != knob_kind_of(first->type) || parameter->choices != first->choices)
            return REFUSE(error, "%s needs another control than the parameter before it: give it its own [knob]", name);
        for (int end = 0; kind == KNOB_SLIDER && end < knob->range.count; end++)
            if (knob->range.at[end] < parameter->low || knob->range.at[end] > parameter->high)
                return REFUSE(error, "%s runs from %g to %g: keep the knob's range within that", name, parameter->low,
                              parameter->high);
    }
    return true;
}

bool knobs_resolve(Scene *scene, const Entries *entries, Error *error)
{
    for (const Knob *knob = scene->knobs; knob < scene->knobs + scene->knob_count; knob++)
        if (!check_targets(scene, knob, error))
            return entries_blame_key(entries, "knob", knob->name, "parameter", error);
    return true;
}

bool knob_lacks_part(const Scene *scene, const SceneEntry *entry, Error *doubt)
{
    if (!same_word(entry->section, "knob") || !same_word(entry->key, "parameter")) return false;
    for (const char *rest = entry->value; rest;) {
        char name[ADDRESS_SIZE];
        take_name(&rest, name);
        if (!names_absent_part(scene, name, doubt)) continue;
        error_prefix(doubt, "the knob leaves out %s: ", name);
        return true;
    }
    return false;
}

void knobs_prune(Scene *scene)
{
    Error ignored;
    for (int i = scene->knob_count - 1; i >= 0; i--) {
        char kept[2 * TEXT_SIZE] = "", name[ADDRESS_SIZE];
        char *names = scene->knobs[i].parameter;
        bool has_lost = false;
        for (const char *rest = names; rest;) {
            take_name(&rest, name);
            const size_t length = strlen(kept);
            if (names_absent_part(scene, name, &ignored))
                has_lost = true;
            else
                snprintf(kept + length, sizeof kept - length, "%s%s", length ? " | " : "", name);
        }
        if (has_lost && strlen(kept) < TEXT_SIZE) memcpy(names, kept, strlen(kept) + 1);
        if (!kept[0]) scene_remove_member(scene, find_section("knob", &ignored), i);
    }
}
