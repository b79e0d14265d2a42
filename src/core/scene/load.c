/* Builds a Scene from the entries of a scene file and its overrides. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/encoding.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "core/base/spelling.h"
#include "core/scene/blend.h"
#include "core/scene/colour_codes.h"
#include "core/scene/cut_values.h"
#include "core/scene/lookup.h"
#include "core/scene/presets.h"
#include "core/scene/resolve.h"
#include "core/scene/storage.h"
#include "core/scene/stored.h"
#include "core/scene/warnings.h"

enum { LARGEST_FILE = 16 << 20 };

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
static bool locate_file(char *path, size_t size, const Entries *entries, const SceneEntry *entry, Error *error)
{
    if (!*path) return true;
    char joined[2 * PATH_SIZE], full[PATH_SIZE];
    entries_join_path(entries, entry, path, joined, sizeof joined);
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
    const Parameter *parameter = find_parameter(scene, section, entry->key, entry->value, error);
    if (!parameter) return false;
    if (running && !parameter->live) return REFUSE(error, "this cannot change while the scene runs");
    char *value = member + parameter->offset;
    return colour_codes_parse(parameter, entry, scene->dimensions, member, error) &&
           (!names_file(parameter, value) || locate_file(value, parameter_size(parameter), entries, entry, error));
}

/* As entries_blame, but gives the right spelling if the value was refused because a comment has cut it. */
static bool blame_value(const Scene *scene, const Entries *entries, const SceneEntry *entry, Error *error)
{
    Error cut;
    const Section *section = *entry->comment ? find_section(entry->section, &cut) : NULL;
    const Parameter *parameter = section ? find_parameter(scene, section, entry->key, "", &cut) : NULL;
    if (!parameter || !value_is_cut(entries, entry, parameter, scene->dimensions, &cut))
        return entries_blame(entries, entry, error);
    error_prefix(&cut, "%s; ", error->message);
    *error = cut;
    entries_locate(entries, entry, error);
    return false;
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
            return blame_value(scene, entries, entry, error);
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
    if (!apply_all(scene, entries, false, error) || !colour_codes_resolve(scene, entries, error)) return false;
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

Scene *scene_parse_and_warn(const char *text, const char *path, Overrides overrides, Text *warnings, Error *error)
{
    Entries entries = {.path = path};
    bool good = entries_read(&entries, text, error) &&
                (entries.count > 0 || REFUSE(error, "%s: there is no section in it, such as [domain]", path));
    for (int i = 0; good && i < overrides.count; i++) good = entries_override(&entries, overrides.texts[i], error);
    Scene *roomy = good ? scene_allocate(room_for_entries, &entries, error) : NULL;
    /* The clone drops the unused room, so that the layout depends on the lengths of the lists alone. */
    Scene *scene = roomy && build(roomy, &entries, error) ? scene_clone(roomy, error) : NULL;
    if (scene && warnings) entries_warn(&entries, scene, warnings);
    entries_free(&entries);
    free(roomy);
    return scene;
}

Scene *scene_parse(const char *text, const char *path, Overrides overrides, Error *error)
{
    return scene_parse_and_warn(text, path, overrides, NULL, error);
}

static void refuse_unknown(const char *name, Error *error)
{
    Preset preset, nearest = {0};
    Spelling spelling = {.typed = name};
    for (int index = 0; preset_at(index, &preset); index++) {
        const int before = spelling.remoteness;
        spelling_offer(&spelling, preset.name);
        if (index == 0 || spelling.remoteness < before) nearest = preset;
    }
    spelling.nearest = nearest.name;
    if (spelling_is_close(&spelling))
        REFUSE(error, "there is no preset or file \"%s\"; did you mean \"%s\"? `undine scenes` lists the presets", name,
               nearest.name);
    else
        REFUSE(error, "there is no preset or file \"%s\"; `undine scenes` lists the presets", name);
}

static Scene *load(const char *name, Overrides overrides, Text *warnings, Error *error)
{
    Preset preset;
    if (preset_at(preset_find(name), &preset)) {
        Scene *scene = scene_parse_and_warn(preset.text, preset.name, overrides, warnings, error);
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
    Scene *scene = text ? scene_parse_and_warn(text, name, overrides, warnings, error) : NULL;
    free(text);
    free(bytes);
    return scene;
}

Scene *scene_load(const char *name, Overrides overrides, Error *error)
{
    return load(name, overrides, NULL, error);
}

Scene *scene_load_and_warn(const char *name, Overrides overrides, Text *warnings, Error *error)
{
    Scene *scene = load(name, overrides, warnings, error);
    Error told_later;
    for (int i = 0; scene && i < scene->control_count; i++)
        if (scene->controls[i].run[0] == '/') free(load(scene->controls[i].run, (Overrides){0}, warnings, &told_later));
    return scene;
}

void scene_warn_of_setting(const Scene *scene, const char *assignment, Text *warnings)
{
    Entries entries = {.path = assignment};
    Error told_earlier;
    if (entries_override(&entries, assignment, &told_earlier)) entries_warn(&entries, scene, warnings);
    entries_free(&entries);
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
