#include "core/scene/warnings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/doubts.h"
#include "core/base/numbers.h"
#include "core/base/spelling.h"
#include "core/scene/camera_keys.h"
#include "core/scene/control_keys.h"
#include "core/scene/cut_values.h"
#include "core/scene/key_list.h"
#include "core/scene/knobs.h"

enum { MOST_WARNINGS = 50 };

/* An entry, with the parameter whose values it gives: for keyframes and drives, the one that they change. */
typedef struct {
    const SceneEntry *entry;
    const Parameter *parameter;
    bool has_keys;
    int dimensions;
} Values;

static bool find_values(const Entries *entries, const SceneEntry *entry, const Scene *scene, Values *values)
{
    char name[3 * NAME_SIZE];
    Address address;
    Error unknown;
    snprintf(name, sizeof name, "%s.%s.%s", entry->section, entry->name, entry->key);
    if (!entry->key[0] || entry_is_overridden(entries, entry) || !scene_find(scene, name, &address, &unknown))
        return false;
    const char *member = (const char *)scene + address.member_offset;
    const size_t offset = address.parameter->offset;
    const bool has_keys = address.section->parameters == track_keys && offset == offsetof(Track, keys);
    const bool is_end = address.section->parameters == drive_keys &&
                        (offset == offsetof(Drive, low) || offset == offsetof(Drive, high));
    const char *changed = has_keys ? ((const Track *)member)->parameter
                          : is_end ? ((const Drive *)member)->parameter
                                   : NULL;
    if (changed && !scene_find(scene, changed, &address, &unknown)) return false;
    *values = (Values){entry, address.parameter, has_keys, scene->dimensions};
    return true;
}

static bool is_text_named(const Parameter *parameter, const char *name)
{
    return parameter->type == TYPE_TEXT && strcmp(parameter->name, name) == 0;
}

/* A control's path is stored as text, and is a list of positions. */
static const Parameter *as_numbers(const Parameter *parameter)
{
    static const Parameter position = {.type = TYPE_VECTOR, .unit = "m"};
    return is_text_named(parameter, "path") ? &position : parameter;
}

static bool shows_decimal_commas(Values values)
{
    KeyList keys;
    Error unfit;
    char value[KEY_VALUE_SIZE];
    const Parameter *parameter = as_numbers(values.parameter);
    if (!values.has_keys) return value_has_decimal_comma(parameter, values.entry->value, values.dimensions);
    if (!key_list_cut(values.entry->value, values.parameter->type >= TYPE_PATH, &keys, &unfit)) return false;
    for (int i = 0; i < keys.count; i++)
        if (value_has_decimal_comma(parameter, key_list_value(&keys, i, value), values.dimensions)) return true;
    return false;
}

/* Among texts, "| 4s: Lunch" and the "30:" of "| 1:30: Lunch" are read as text; see key_list.h. */
static bool hides_times(const KeyList *read, const char *text, Error *doubt)
{
    KeyList meant;
    if (!key_list_cut_with_units(text, true, &meant, doubt)) return false;
    bool same = meant.count == read->count;
    for (int i = 0; same && i < meant.count; i++) same = meant.values[i] == read->values[i];
    if (same) return false;
    Text right = {0};
    for (int i = 0; i < meant.count; i++) {
        if (i > 0) text_print(&right, " | ");
        number_print(&right, meant.times[i]);
        text_print(&right, ": %.*s", meant.lengths[i], meant.values[i]);
    }
    REFUSE(doubt, "among texts, a time with a unit or a colon is read as text. Give plain seconds: keys = %.900s",
           right.failed ? "" : right.chars);
    free(right.chars);
    return true;
}

/* Paths and corners are only checked as they are at 0 s, and quotes within `keys` are text. */
static bool key_text_is_doubtful(Values values, const char *value, Error *doubt)
{
    Path path;
    float corners[4][2];
    const size_t length = strlen(value);
    if (length && is_text_named(values.parameter, "path")) return !path_parse(value, values.dimensions, &path, doubt);
    if (length && is_text_named(values.parameter, "corners")) return !corners_parse(value, corners, doubt);
    if (length < 2 || value[0] != '"' || strchr(value + 1, '"') != value + length - 1) return false;
    REFUSE(doubt, "the quotes of %s are part of the text. Write %.*s, and put quotes only round all of `keys`", value,
           (int)length - 2, value + 1);
    return true;
}

static bool keys_are_doubtful(Values values, bool among_decimal_commas, Error *doubt)
{
    const bool holds_texts = values.parameter->type >= TYPE_PATH;
    KeyList keys;
    char value[KEY_VALUE_SIZE];
    if (keys_are_cut(values.entry, values.parameter, values.dimensions, doubt)) return true;
    if (!key_list_cut(values.entry->value, holds_texts, &keys, doubt)) return false;
    if (holds_texts && hides_times(&keys, values.entry->value, doubt)) return true;
    for (int i = 0; i < keys.count; i++)
        if (key_text_is_doubtful(values, key_list_value(&keys, i, value), doubt) ||
            value_is_doubtful(as_numbers(values.parameter), value, values.dimensions, among_decimal_commas, doubt)) {
            error_prefix(doubt, "at %g s, ", keys.times[i]);
            return true;
        }
    return false;
}

/* A layer with a name that is no field's shows dye. */
static bool layer_is_misnamed(const Entries *entries, const SceneEntry *heading, Error *doubt)
{
    static const char *const names[][2] = {{"speed", "velocity"},    {"curl", "vorticity"}, {"heat", "temperature"},
                                           {"temp", "temperature"},  {"webcam", "camera"},  {"outline", "outline"},
                                           {"portrait", "portrait"}, {"levels", "levels"}};
    if (heading->key[0] || !same_word(heading->section, "layer")) return false;
    int i = 0;
    while (i < COUNT_OF(names) && strcmp(heading->name, names[i][0]) != 0) i++;
    if (i == COUNT_OF(names)) return false;
    for (const SceneEntry *entry = entries->at; entry < entries->at + entries->count; entry++)
        if (same_word(entry->section, "layer") && strcmp(entry->name, heading->name) == 0 &&
            (same_word(entry->key, "show") || same_word(entry->key, "picture")))
            return false;
    REFUSE(doubt, "[layer %s] shows dye. If it is to show what its name says, write show = %s", heading->name,
           names[i][1]);
    return true;
}

static bool entry_is_doubtful(const Entries *entries, const SceneEntry *entry, const Scene *scene,
                              bool among_decimal_commas, Error *doubt)
{
    Values values;
    if (knob_lacks_part(scene, entry, doubt)) return true;
    if (!find_values(entries, entry, scene, &values)) return layer_is_misnamed(entries, entry, doubt);
    if (values.has_keys) return keys_are_doubtful(values, among_decimal_commas, doubt);
    return value_is_cut(entries, entry, values.parameter, values.dimensions, doubt) ||
           value_is_doubtful(as_numbers(values.parameter), entry->value, values.dimensions, among_decimal_commas,
                             doubt);
}

void entries_warn(const Entries *entries, const Scene *scene, Text *warnings)
{
    const SceneEntry *end = entries->at + entries->count;
    bool has_decimal_commas[2] = {false}; /* in the overrides, and in the file */
    for (const SceneEntry *entry = entries->at; entry < end; entry++) {
        Values values;
        has_decimal_commas[entry->line > 0] |=
            strchr(entry->value, ',') && find_values(entries, entry, scene, &values) && shows_decimal_commas(values);
    }
    int count = 0;
    for (const SceneEntry *entry = entries->at; entry < end; entry++) {
        Error doubt;
        if (!entry_is_doubtful(entries, entry, scene, has_decimal_commas[entry->line > 0], &doubt) ||
            ++count > MOST_WARNINGS)
            continue;
        entries_locate(entries, entry, &doubt);
        text_print(warnings, "%s\n", doubt.message);
    }
    if (count > MOST_WARNINGS) text_print(warnings, "%s: and %d more warnings\n", entries->path, count - MOST_WARNINGS);
}
