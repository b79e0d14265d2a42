#include "core/scene/colour_codes.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/encoding.h"
#include "core/base/number_text.h"
#include "core/base/spelling.h"
#include "core/scene/sections.h"

/* Whether the text ends before a colour: at its start, after a bar or a key's colon, or after a stop's position. */
static bool awaits_colour(const char *text, size_t length)
{
    size_t start = length;
    while (start > 0 && text[start - 1] != '|' && text[start - 1] != ':') start--;
    char tail[64];
    Numbers position;
    Error no_position;
    if (length - start >= sizeof tail) return false;
    snprintf(tail, sizeof tail, "%.*s", (int)(length - start), text + start);
    return is_blank(tail) || numbers_parse(tail, 1, 1, &position, &no_position);
}

static size_t spaces_at(const char *text)
{
    size_t length = 0;
    while (space_length(text + length)) length += space_length(text + length);
    return length;
}

/* The bytes at the start of the comment that belong to the value, if that holds colours. */
static size_t codes_length(const SceneEntry *entry)
{
    const char *comment = entry->comment;
    size_t length = 0;
    for (bool awaits = awaits_colour(entry->value, strlen(entry->value)); awaits;) {
        const char *code = comment + length + spaces_at(comment + length), *end = code + 1;
        if (*code != '#' || !isalnum((unsigned char)*end)) break;
        /* The value goes on to the last byte before the next comment. */
        for (const char *at = end; *at && *at != ';' && !(*at == '#' && at > end); at += spaces_at(at)) end = ++at;
        length = (size_t)(end - comment);
        awaits = awaits_colour(code, (size_t)(end - code));
    }
    return length;
}

/* A value and its comment share one allocation, with a zero between them. */
static void take_codes(SceneEntry *entry)
{
    const size_t length = codes_length(entry);
    char *end = entry->value + strlen(entry->value);
    memmove(end, entry->comment, length);
    end[length] = '\0';
    entry->comment += length;
}

static bool holds_colours(const Parameter *parameter)
{
    return parameter->type == TYPE_COLOUR || parameter->type == TYPE_GRADIENT;
}

bool colour_codes_parse(const Parameter *parameter, const SceneEntry *entry, int dimensions, void *member, Error *error)
{
    const size_t length = holds_colours(parameter) ? codes_length(entry) : 0;
    if (!length) return parameter_parse(parameter, entry->value, dimensions, member, error);
    char *whole;
    if (asprintf(&whole, "%s%.*s", entry->value, (int)length, entry->comment) < 0) return OUT_OF_MEMORY(error);
    const bool good = parameter_parse(parameter, whole + spaces_at(whole), dimensions, member, error);
    free(whole);
    return good;
}

static bool find_key(const Scene *scene, const SceneEntry *entry, const char *key, Address *address)
{
    char name[3 * NAME_SIZE];
    Error unknown;
    snprintf(name, sizeof name, "%s.%s.%s", entry->section, entry->name, key);
    return scene_find(scene, name, address, &unknown);
}

/* Whether the entry gives the values of keyframes or of a drive that change a colour or a gradient. */
static bool changes_colours(const Scene *scene, const SceneEntry *entry)
{
    const bool gives_values =
        same_word(entry->key, "keys") || same_word(entry->key, "low") || same_word(entry->key, "high");
    Address address;
    Error unknown;
    if (!gives_values || !find_key(scene, entry, "parameter", &address)) return false;
    const char *changed = (const char *)scene + address.member_offset + address.parameter->offset;
    return scene_find(scene, *changed ? changed : entry->name, &address, &unknown) && holds_colours(address.parameter);
}

bool colour_codes_resolve(Scene *scene, const Entries *entries, Error *error)
{
    for (SceneEntry *entry = entries->at; entry < entries->at + entries->count; entry++) {
        Address address;
        if (!codes_length(entry) || entry_is_overridden(entries, entry) ||
            !find_key(scene, entry, entry->key, &address))
            continue;
        if (holds_colours(address.parameter)) {
            take_codes(entry);
        } else if (changes_colours(scene, entry)) {
            take_codes(entry);
            char *member = (char *)scene + address.member_offset;
            if (!parameter_parse(address.parameter, entry->value, scene->dimensions, member, error))
                return entries_blame(entries, entry, error);
        }
    }
    return true;
}
