#include "core/scene/lookup.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/encoding.h"
#include "core/base/numbers.h"
#include "core/base/spelling.h"

static const Parameter *find_key(const Section *section, const char *key)
{
    for (const Parameter *parameter = section->parameters; parameter->name; parameter++)
        if (same_word(key, parameter->name)) return parameter;
    return NULL;
}

static Spelling nearest_key(const Section *section, const char *key)
{
    Spelling spelling = {.typed = key};
    for (const Parameter *parameter = section->parameters; parameter->name; parameter++)
        spelling_offer(&spelling, parameter->name);
    return spelling;
}

/* The section with the key that this word means, or NULL. Those that serve the scene, if there is one, come first. */
static const Section *find_home(const Scene *scene, const char *word, const Parameter **key)
{
    for (int must_serve = scene != NULL; must_serve >= 0; must_serve--) {
        int row = 0;
        for (const char *meant = word; meant; meant = next_meaning(word, &row))
            for (const Section *section = sections; section->name; section++)
                if ((!must_serve || section_serves(section, scene)) && (*key = find_key(section, meant)))
                    return section;
    }
    return NULL;
}

static void refuse_section_name(const char *name, Error *error)
{
    Spelling spelling = {.typed = name};
    const Parameter *key;
    Text all = {0};
    for (const Section *section = sections; section->name; section++) {
        spelling_offer(&spelling, section->name);
        text_print(&all, " [%s]", section->name);
    }
    const Section *home = spelling_is_close(&spelling) ? NULL : find_home(NULL, name, &key);
    if (spelling_is_close(&spelling))
        REFUSE(error, "there is no section [%s]; did you mean [%s]?", name, spelling.nearest);
    else if (home)
        REFUSE(error, "there is no section [%s]; did you mean the key \"%s\" of [%s]?", name, key->name, home->name);
    else
        REFUSE(error, "there is no section [%s]; there are%s", name, all.failed ? " others" : all.chars);
    free(all.chars);
}

const Section *find_section(const char *name, Error *error)
{
    for (const Section *section = sections; section->name; section++)
        if (same_word(name, section->name)) return section;
    refuse_section_name(name, error);
    return NULL;
}

/* The flag that does what other programs have this key for, or NULL. */
static const char *flag_for(const Section *section, const char *key)
{
    static const char *const flags[][2] = {
        {"duration", "--seconds"}, {"seconds", "--seconds"}, {"end_time", "--seconds"},
        {"frames", "--seconds"},   {"fps", "--fps"},         {"frame_rate", "--fps"},
        {"output", "--output"},    {"quality", "--quality"}, {"fullscreen", "--fullscreen"}};
    for (int i = 0; i < COUNT_OF(flags) && !section->capacity; i++)
        if (same_word(key, flags[i][0])) return flags[i][1];
    return NULL;
}

static void refuse_with_all_keys(const Section *section, Error *error)
{
    Text all = {0};
    for (const Parameter *parameter = section->parameters; parameter->name; parameter++)
        text_print(&all, "%s%s", all.length ? ", " : "", parameter->name);
    REFUSE(error, "unknown key; [%s] has %s", section->name, all.failed ? "others" : all.chars);
    free(all.chars);
}

static void refuse_key(const Scene *scene, const Section *section, const char *key, const char *value, Error *error)
{
    Spelling here = nearest_key(section, key);
    const Parameter *there;
    /* In "shape = circle", the value names the key. */
    if (find_key(section, "sphere") && (same_word(key, "shape") || same_word(key, "type"))) {
        here = nearest_key(section, value);
        if (!spelling_is_meant(&here)) here = nearest_key(section, "box");
    }
    const Section *home = find_home(scene, key, &there);
    const bool is_there = home && same_word(key, there->name), is_meant = spelling_is_meant(&here);
    if (isdigit((unsigned char)*key))
        REFUSE(error, "unknown key; a value, such as a list of keyframes, must stay on one line");
    else if (!is_meant && flag_for(section, key))
        REFUSE(error, "unknown key; the command line sets this, with %s", flag_for(section, key));
    else if (is_meant || (spelling_is_close(&here) && !is_there && (!home || here.distance <= 1)))
        REFUSE(error, "unknown key; did you mean \"%s\"?", here.nearest);
    else if (is_there && spelling_is_close(&here))
        REFUSE(error, "unknown key; [%s] has one of this name, or did you mean \"%s\"?", home->name, here.nearest);
    else if (is_there)
        REFUSE(error, "unknown key; [%s] has one of this name", home->name);
    else if (home)
        REFUSE(error, "unknown key; did you mean \"%s\" of [%s]?", there->name, home->name);
    else
        refuse_with_all_keys(section, error);
}

const Parameter *find_parameter(const Scene *scene, const Section *section, const char *key, const char *value,
                                Error *error)
{
    const Parameter *parameter = find_key(section, key);
    if (!parameter) refuse_key(scene, section, key, value, error);
    return parameter;
}

void *find_member(Scene *scene, const Section *section, const char *name, bool may_add, Error *error)
{
    if (!section->capacity) {
        if (!*name) return (char *)scene + section->offset;
        REFUSE(error, "[%s] takes no name", section->name);
        return NULL;
    }
    const int count = section_count(section, scene);
    may_add = may_add && section->offset != offsetof(Scene, walls);
    for (int index = 0; index < count; index++)
        if (strcmp(section_member(section, scene, index), name) == 0) return section_member(section, scene, index);
    if (may_add && count < section->capacity) return scene_add_member(scene, section, name);

    Spelling spelling = {.typed = name};
    for (int index = 0; index < count; index++) spelling_offer(&spelling, section_member(section, scene, index));
    if (may_add)
        REFUSE(error, "a scene has at most %d [%s] sections", section->capacity, section->name);
    else if (!spelling.nearest)
        REFUSE(error, "this scene has no [%s]", section->name);
    else
        REFUSE(error, "this %dD scene has no [%s %s]; did you mean [%s %s]?", scene->dimensions, section->name, name,
               section->name, spelling.nearest);
    return NULL;
}

bool scene_find(const Scene *scene, const char *name, Address *address, Error *error)
{
    char words[ADDRESS_SIZE];
    snprintf(words, sizeof words, "%s", name);
    encoding_lower(words);
    char *key = strrchr(words, '.'), *member_name = words;
    if (!key) return REFUSE(error, "expected section.key or section.name.key, but found \"%s\"", name);
    *key++ = '\0';
    if (!(address->section = find_section(strsep(&member_name, ". "), error))) return false;
    if (!section_serves(address->section, scene)) return REFUSE(error, "this scene's solver has no [%s]", words);
    const char *member = find_member((Scene *)scene, address->section, member_name ? member_name : "", false, error);
    if (!member) return false;
    address->member_offset = (size_t)(member - (const char *)scene);
    return (address->parameter = find_parameter(scene, address->section, key, "", error)) != NULL;
}
