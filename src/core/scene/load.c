/* Builds a Scene from the entries of a scene file and its overrides. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/encoding.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "core/base/spelling.h"
#include "core/scene/presets.h"
#include "core/scene/resolve.h"
#include "core/scene/storage.h"
#include "core/scene/stored.h"

enum { LARGEST_FILE = 4 << 20 };

static const Section *find_section(const char *name, Error *error)
{
    Spelling spelling = {.typed = name};
    for (const Section *section = sections; section->name; section++) {
        if (same_word(name, section->name)) return section;
        spelling_offer(&spelling, section->name);
    }
    REFUSE(error, "there is no section [%s]; did you mean [%s]?", name, spelling.nearest);
    return NULL;
}

static const Parameter *find_key(const Section *section, const char *key, Spelling *spelling)
{
    for (const Parameter *parameter = section->parameters; parameter->name; parameter++) {
        if (same_word(key, parameter->name)) return parameter;
        if (spelling) spelling_offer(spelling, parameter->name);
    }
    return NULL;
}

static const Parameter *find_parameter(const Section *section, const char *key, Error *error)
{
    const Parameter *parameter = find_key(section, key, NULL);
    if (parameter) return parameter;
    Spelling spelling = {.typed = key};
    find_key(section, key, &spelling);
    const Section *home = sections;
    while (home->name && !find_key(home, key, NULL)) home++;
    if (home->name)
        REFUSE(error, "unknown key; [%s] has one of this name, or did you mean \"%s\"?", home->name, spelling.nearest);
    else
        REFUSE(error, "unknown key; did you mean \"%s\"?", spelling.nearest);
    return NULL;
}

static void *find_member(Scene *scene, const Section *section, const char *name, bool may_add, Error *error)
{
    if (!section->capacity) {
        if (!*name) return (char *)scene + section->offset;
        REFUSE(error, "[%s] takes no name", section->name);
        return NULL;
    }
    Spelling spelling = {.typed = name, .nearest = NULL};
    const int count = section_count(section, scene);
    may_add = may_add && section->offset != offsetof(Scene, walls);
    for (int index = 0; index < count; index++) {
        char *member = section_member(section, scene, index);
        if (strcmp(member, name) == 0) return member;
        if (!may_add) spelling_offer(&spelling, member);
    }
    if (may_add && count < section->capacity) return scene_add_member(scene, section, name);
    if (may_add)
        REFUSE(error, "a scene has at most %d [%s] sections", section->capacity, section->name);
    else if (!spelling.nearest)
        REFUSE(error, "this scene has no [%s]", section->name);
    else
        REFUSE(error, "this %dD scene has no [%s %s]; did you mean [%s %s]?", scene->dimensions, section->name, name,
               section->name, spelling.nearest);
    return NULL;
}

static bool names_file(const Parameter *parameter, const char *value)
{
    static const char *const suffixes[] = {".ttf", ".otf", ".ttc", ".otc", ".woff", ".woff2", ".pfb"};
    if (parameter->type == TYPE_NAMED) return strpbrk(value, "./\\") != NULL;
    if (parameter->type != TYPE_FONT) return parameter->type == TYPE_PATH;
    const char *suffix = strrchr(value, '.');
    for (int i = 0; suffix && i < COUNT_OF(suffixes); i++)
        if (strcasecmp(suffix, suffixes[i]) == 0) return true;
    return strchr(value, '/') != NULL;
}

/* Paths become absolute, so that the printed scene means the same from any folder. */
static bool locate_file(char *path, size_t size, const char *beside, Error *error)
{
    if (!*path) return true;
    const char *slash = *path == '/' ? NULL : strrchr(beside, '/');
    char joined[2 * PATH_SIZE], full[PATH_SIZE];
    snprintf(joined, sizeof joined, "%.*s%s", slash ? (int)(slash + 1 - beside) : 0, beside, path);
    if (!file_exists(joined))
        for (char *at = joined; (at = strchr(at, '\\'));) *at = '/'; /* as written on Windows */
    if (!realpath(joined, full)) return REFUSE(error, "there is no file %s", joined);
    if (strlen(full) >= size) return REFUSE(error, "this path has at most %zu bytes: %s", size - 1, full);
    strncpy(path, full, size);
    return true;
}

static bool refuse_section(const Scene *scene, const Section *section, Error *error)
{
    if (scene_has_liquid(scene))
        return REFUSE(error, "[%s] is for %s, and this scene has [%s]; a scene has one solver", section->name,
                      section->solvers & SOLVER_SMOKE ? "smoke" : "another solver",
                      scene->solver == SOLVER_WATER ? "water" : "levelset");
    return REFUSE(error, "[%s] is for water%s; add a [water] section", section->name,
                  section->solvers & ANY_IN_3D ? " and for 3D scenes" : "");
}

static bool apply(Scene *scene, const Entries *entries, const SceneEntry *entry, bool running, Error *error)
{
    const Section *section = find_section(entry->section, error);
    if (section && scene->solver && !section_serves(section, scene)) return refuse_section(scene, section, error);
    char *member = section ? find_member(scene, section, entry->name, !running, error) : NULL;
    if (!member || !entry->key[0]) return member != NULL;
    const Parameter *parameter = find_parameter(section, entry->key, error);
    if (!parameter) return false;
    if (running && !parameter->live) return REFUSE(error, "this cannot change while the scene runs");
    char *value = member + parameter->offset;
    return parameter_parse(parameter, entry->value, scene->dimensions, member, error) &&
           (!names_file(parameter, value) ||
            locate_file(value, parameter_size(parameter), entry->line ? entries->path : "", error));
}

static bool check_once(const Entries *entries, const SceneEntry *entry, Error *error)
{
    for (const SceneEntry *earlier = entries->at; earlier < entry && entry->line && entry->key[0]; earlier++)
        if (entry_same_key(entry, earlier) && strcmp(entry->value, earlier->value) != 0)
            return REFUSE(error, "line %d gave this another value; keep one, or give each section a name of its own",
                          earlier->line);
    return true;
}

static bool apply_all(Scene *scene, const Entries *entries, bool size_only, Error *error)
{
    const SceneEntry size = {.section = "domain", .key = "size"};
    for (const SceneEntry *entry = entries->at; entry < entries->at + entries->count; entry++) {
        /* An overridden line is not even parsed, so that an override can mend a file or change its dimensions. */
        if ((size_only && !entry_same_key(entry, &size)) || entry_is_overridden(entries, entry)) continue;
        if (!check_once(entries, entry, error) || !apply(scene, entries, entry, false, error))
            return entries_blame(entries, entry, error);
    }
    return true;
}

static void add_default_layers(Scene *scene)
{
    Error never;
    const Section *layers = find_section("layer", &never);
    scene_add_member(scene, layers, "dye");
    if (scene->solver == SOLVER_SMOKE && scene_most_fuel(scene) > 0) scene_add_member(scene, layers, "temperature");
    if (scene->cloud_count) scene_add_member(scene, layers, "particles");
}

static bool build(Scene *scene, const Entries *entries, Error *error)
{
    /* The domain's size is read first, wherever it stands, because it decides how many numbers a vector has. */
    if (!apply_all(scene, entries, true, error)) return false;
    scene->dimensions = scene->domain.size.count == 3 ? 3 : 2;
    scene->solver = SOLVER_SMOKE;
    for (int i = 0; i < entries->count && scene->solver == SOLVER_SMOKE; i++) {
        if (same_word(entries->at[i].section, "water") || same_word(entries->at[i].section, "sea"))
            scene->solver = SOLVER_WATER;
        if (same_word(entries->at[i].section, "levelset")) scene->solver = SOLVER_LEVELSET;
    }
    for (const Section *section = sections; section->name; section++) {
        /* [levelset] has its own defaults for the settings that it shares with [smoke]. */
        if (!section->capacity && (section->solvers != SOLVER_LEVELSET || scene->solver == SOLVER_LEVELSET))
            scene_add_member(scene, section, "");
        if (section->offset == offsetof(Scene, walls))
            for (int wall = 0; wall < 2 * scene->dimensions; wall++) scene_add_member(scene, section, wall_names[wall]);
    }
    if (!apply_all(scene, entries, false, error)) return false;
    if (scene->layer_count == 0) add_default_layers(scene);
    scene->request.overridden_keys = overridden_keys_hash(entries);
    return scene_resolve(scene, entries, error);
}

/* An upper bound: each run of entries under one heading may add a member. Layers are also added by default. */
static int room_for_entries(const Section *list, const void *context)
{
    if (list->offset == offsetof(Scene, layers)) return list->capacity;
    const Entries *entries = context;
    const SceneEntry *last = NULL;
    int runs = 0;
    for (const SceneEntry *entry = entries->at; entry < entries->at + entries->count; entry++) {
        if (!same_word(entry->section, list->name)) continue;
        runs += !last || strcmp(last->name, entry->name) != 0;
        last = entry;
    }
    return runs;
}

Scene *scene_parse(const char *text, const char *path, Overrides overrides, Error *error)
{
    Entries entries = {.path = path};
    bool good = entries_read(&entries, text, error) &&
                (entries.count > 0 || REFUSE(error, "%s: there is no section in it, such as [domain]", path));
    for (int i = 0; good && i < overrides.count; i++) good = entries_override(&entries, overrides.texts[i], error);
    Scene *roomy = good ? scene_allocate(room_for_entries, &entries, error) : NULL;
    /* The clone drops the unused room, so that the layout depends on the lengths of the lists alone. */
    Scene *scene = roomy && build(roomy, &entries, error) ? scene_clone(roomy, error) : NULL;
    entries_free(&entries);
    free(roomy);
    return scene;
}

static void refuse_unknown(const char *name, Error *error)
{
    Preset preset, nearest = {0};
    Spelling spelling = {.typed = name};
    for (int index = 0; preset_at(index, &preset); index++) {
        const int before = spelling.distance;
        spelling_offer(&spelling, preset.name);
        if (index == 0 || spelling.distance < before) nearest = preset;
    }
    REFUSE(error, "there is no preset or file \"%s\"; did you mean \"%s\"? `undine scenes` lists the presets", name,
           nearest.name);
}

Scene *scene_load(const char *name, Overrides overrides, Error *error)
{
    Preset preset;
    if (preset_at(preset_find(name), &preset)) {
        Scene *scene = scene_parse(preset.text, preset.name, overrides, error);
        if (scene) memcpy(scene->request.preset, preset.name, strlen(preset.name) + 1);
        return scene;
    }
    if (!strpbrk(name, "./") && !file_exists(name)) {
        refuse_unknown(name, error);
        return NULL;
    }
    size_t size;
    char *bytes = file_read(name, LARGEST_FILE, &size, error);
    if (!bytes) return NULL;
    char *text = encoding_normalise(bytes, size, error);
    if (!text) error_prefix(error, "%s: ", name);
    Scene *scene = text ? scene_parse(text, name, overrides, error) : NULL;
    free(text);
    free(bytes);
    return scene;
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
    return (address->parameter = find_parameter(address->section, key, error)) != NULL;
}

bool scene_set_live(Scene *scene, const char *assignment, Error *error)
{
    Scene *changed = scene_clone(scene, error);
    if (!changed) return false;
    Entries entries = {.path = assignment};
    const bool good =
        entries_override(&entries, assignment, error) &&
        (apply(changed, &entries, entries.at, true, error) || entries_blame(&entries, entries.at, error)) &&
        scene_resolve(changed, &entries, error);
    if (good) scene_copy(scene, changed);
    entries_free(&entries);
    free(changed);
    return good;
}
