#include "core/scene/stored.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "core/base/spelling.h"
#include "core/scene/presets.h"
#include "core/scene/screen_shape.h"
#include "core/scene/sections.h"

static const char request_comment[] = "; preset ", screen_comment[] = "\n; screen ";

static bool is_for_camera(const char *section, const char *key)
{
    return same_word(section, "camera") || (same_word(section, "idle") && same_word(key, "watch"));
}

/* Checkpoints hold the result, so the arithmetic must not change. Words that same_word equates hash alike. */
static uint64_t hash_key(const SceneEntry *entry)
{
    const char *key = entry->key;
    for (const Section *section = sections; section->name; section++)
        for (const Parameter *known = section->parameters; same_word(section->name, entry->section) && known->name;
             known++)
            if (same_word(known->name, key)) key = known->name;
    char name[3 * NAME_SIZE];
    const int length = snprintf(name, sizeof name, "%s.%s.%s", entry->section, entry->name, key);
    for (char *at = name; (at = strpbrk(at, " _"));) *at = '-';
    return hash_bytes(HASH_START, name, (uint64_t)length);
}

uint64_t overridden_keys_hash(const Entries *entries)
{
    uint64_t sum = 0;
    for (const SceneEntry *entry = entries->at; entry < entries->at + entries->count; entry++)
        if (!entry->line && !entry_is_overridden(entries, entry) && !is_for_camera(entry->section, entry->key))
            sum += hash_key(entry);
    return sum;
}

char *stored_scene_print(const Scene *scene, Error *error)
{
    Text text = {0};
    const PresetRequest *request = &scene->request;
    if (request->preset[0])
        text_print(&text, "%s%016" PRIx64 " %s\n", request_comment, request->overridden_keys, request->preset);
    scene_print(&text, scene);
    if (scene_takes_screen_shape(scene) && scene->screen_aspect != 0) {
        text_print(&text, "%s", screen_comment);
        number_print(&text, scene->screen_aspect);
    }
    return text_finish(&text, error);
}

Scene *stored_scene_parse(const char *text, Error *error)
{
    Scene *scene = scene_parse(text, "its scene", (Overrides){0}, error);
    const char *screen = strstr(text, screen_comment);
    Numbers aspect;
    Error ignored;
    if (scene && screen && numbers_parse(screen + strlen(screen_comment), 1, 1, &aspect, &ignored) &&
        screen_aspect_is_valid(aspect.at[0]))
        scene->screen_aspect = aspect.at[0];
    if (!scene || strncmp(text, request_comment, strlen(request_comment)) != 0) return scene;
    char *name;
    scene->request.overridden_keys = strtoull(text + strlen(request_comment), &name, 16);
    name += strspn(name, " ");
    snprintf(scene->request.preset, sizeof scene->request.preset, "%.*s", (int)strcspn(name, "\n"), name);
    return scene;
}

/* A stored scene spells out every key, so one that left a key alone holds the default of its day. */
static bool is_former_default(const Section *section, const Parameter *key, const char *stored, const char *asked)
{
    static const struct {
        const char *section, *key, *value;
    } former[] = {{"water", "smagorinsky", "0.12"}};
    for (int i = 0; i < COUNT_OF(former); i++)
        if (same_word(section->name, former[i].section) && same_word(key->name, former[i].key))
            return strcmp(stored, former[i].value) == 0 && strcmp(asked, key->fallback) == 0;
    return false;
}

static bool key_is_alike(const Section *section, const Parameter *key, const void *stored, const void *asked,
                         Error *error)
{
    Text was = {0}, wanted = {0};
    parameter_print(&was, key, stored);
    parameter_print(&wanted, key, asked);
    const bool same = was.failed || wanted.failed
                          ? OUT_OF_MEMORY(error)
                          : strcmp(was.chars, wanted.chars) == 0 ||
                                is_former_default(section, key, was.chars, wanted.chars) ||
                                REFUSE(error, "it is from another scene, where `%s` of [%s] is %s, not %s", key->name,
                                       section->name, was.chars, wanted.chars);
    free(was.chars);
    free(wanted.chars);
    return same;
}

bool stored_scene_is_alike(const Scene *stored, const Scene *asked, bool in_live_keys, Error *error)
{
    if (stored->solver != asked->solver) return REFUSE(error, "it is from another scene, which has another solver");
    for (const Section *section = sections; section->name; section++) {
        if (section->parameters == knob_keys) continue; /* they do nothing to the fluid */
        const int count = section_count(section, stored);
        if (count != section_count(section, asked))
            return REFUSE(error, "it is from another scene, which differs in its [%s]", section->name);
        for (int index = 0; index < count && section_serves(section, stored); index++)
            for (const Parameter *key = section->parameters; key->name; key++) {
                if (is_for_camera(section->name, key->name) || (key->live && !in_live_keys)) continue;
                if (!key_is_alike(section, key, section_member(section, stored, index),
                                  section_member(section, asked, index), error))
                    return false;
            }
    }
    return true;
}

static StoredMatch match_released(Scene *stored, const char *preset, Overrides overrides)
{
    for (int edition = 1; preset_released(preset, edition); edition++) {
        Error ignored;
        Scene *scene = scene_parse(preset_released(preset, edition), preset, overrides, &ignored);
        const bool is_alike = scene && stored_scene_is_alike(stored, scene, true, &ignored);
        if (is_alike) {
            snprintf(stored->request.preset, sizeof stored->request.preset, "%s", preset);
            stored->request.overridden_keys = scene->request.overridden_keys;
        }
        free(scene);
        if (is_alike) return STORED_SAME_REQUEST;
    }
    return STORED_OTHER_SCENE;
}

/* The overrides have the stored values if applying them to the stored scene changes nothing. */
static StoredMatch match_overrides(const Scene *stored, Overrides overrides, Error *error)
{
    char *text = stored_scene_print(stored, error);
    Scene *asked = text ? scene_parse(text, "its scene", overrides, error) : NULL;
    const bool same = asked && stored_scene_is_alike(stored, asked, true, error) &&
                      (asked->request.overridden_keys == stored->request.overridden_keys ||
                       REFUSE(error, "it is from another scene, made from %s with other keys set; give the same --set",
                              stored->request.preset));
    free(asked);
    free(text);
    return same ? STORED_SAME_REQUEST : STORED_OTHER_SETTINGS;
}

StoredMatch stored_scene_match(Scene *stored, const char *preset, Overrides overrides, Error *error)
{
    Preset known;
    if (!preset_at(preset_find(preset), &known)) return STORED_OTHER_SCENE;
    if (!stored->request.preset[0]) return match_released(stored, known.name, overrides);
    if (strcmp(stored->request.preset, known.name) != 0) return STORED_OTHER_SCENE;
    return match_overrides(stored, overrides, error);
}
