#include "app/runtime/scene_library.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "app/runtime/offered_knobs.h"
#include "app/runtime/own_scenes.h"
#include "app/runtime/scene_file.h"
#include "core/base/embedded.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "core/scene/presets.h"

enum { LARGEST_PICTURE = 4 << 20 }; /* bytes */

/* See cmake/thumbnails.cmake. */
extern const EmbeddedFile thumbnail_files[];
extern const size_t thumbnail_files_sizes[];

/* A preset that is not named here goes into the last group. */
static const struct {
    const char *title, *presets;
} groups[SCENE_GROUPS] = {
    {"Yours", ""},
    {"Ink and light", "ink currents words plant logo paddle music melt convection street pressure"},
    {"Paint", "watercolour marbling oil-paint sumi"},
    {"Fire and smoke", "fire campfire plume rings"},
    {"Water", "tank pond aquarium fountain boat wave waterfall dam pool2d pour glass bottle bowl deep-drop zigzag "
              "figure mud-shower city-flood open-sea"},
    {"Mirrors, for a camera", "mirror flame sand shadow light video water-mirror"},
    {"More", ""},
};

const char *scene_group_title(SceneGroup group)
{
    return groups[group].title;
}

/* Takes the next word of a list. False after the last. */
static bool next_word(const char **rest, char word[NAME_SIZE])
{
    const int length = (int)strcspn(*rest, " ");
    snprintf(word, NAME_SIZE, "%.*s", length, *rest);
    *rest += length + ((*rest)[length] != '\0');
    return length > 0;
}

static SceneGroup group_of_preset(const char *name)
{
    char word[NAME_SIZE];
    for (SceneGroup group = 0; group < SCENE_GROUPS; group++)
        for (const char *rest = groups[group].presets; next_word(&rest, word);)
            if (strcmp(word, name) == 0) return group;
    return GROUP_OTHER;
}

/* The scene takes its name from `listed`. */
static bool append(SceneLibrary *library, const char *source, const char *listed, Error *error)
{
    if (library->count == library->capacity) {
        const int capacity = 2 * library->capacity + 64;
        LibraryScene *grown = realloc(library->at, (size_t)capacity * sizeof *grown);
        if (!grown) return OUT_OF_MEMORY(error);
        library->at = grown;
        library->capacity = capacity;
    }
    Preset preset;
    LibraryScene scene = {.source = strdup(source), .preset = preset_find(source)};
    char name[PATH_SIZE];
    own_scene_name(listed, name);
    if (preset_at(scene.preset, &preset)) scene.group = group_of_preset(preset.name);
    scene.name = strdup(name);
    if (scene.source && scene.name) {
        library->at[library->count++] = scene;
        return true;
    }
    free(scene.source);
    free(scene.name);
    return OUT_OF_MEMORY(error);
}

bool scene_library_add(SceneLibrary *library, const char *source, Error *error)
{
    for (int i = 0; i < library->count; i++)
        if (strcmp(library->at[i].source, source) == 0) return true;
    return append(library, source, source, error);
}

bool scene_library_add_presets(SceneLibrary *library, bool with_mirrors, Error *error)
{
    bool good = true;
    char word[NAME_SIZE];
    for (SceneGroup group = 0; group < SCENE_GROUPS; group++)
        for (const char *rest = groups[group].presets; good && next_word(&rest, word);)
            if (preset_find(word) >= 0 && (with_mirrors || group != GROUP_MIRRORS))
                good = scene_library_add(library, word, error);
    Preset preset;
    for (int i = 0; good && preset_at(i, &preset); i++)
        if (group_of_preset(preset.name) == GROUP_OTHER) good = scene_library_add(library, preset.name, error);
    return good;
}

static double time_of_change(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 ? (double)facts.st_mtim.tv_sec + 1e-9 * (double)facts.st_mtim.tv_nsec : 0;
}

static int newest_first(const void *a, const void *b)
{
    const LibraryScene *first = a, *second = b;
    const double difference = time_of_change(second->source) - time_of_change(first->source);
    return difference != 0 ? (difference > 0) - (difference < 0) : strcmp(first->name, second->name);
}

bool scene_library_add_own(SceneLibrary *library, Error *error)
{
    char folder[PATH_SIZE], path[PATH_SIZE];
    DIR *listing = own_scenes_folder(folder, error) ? opendir(folder) : NULL;
    if (!listing) return true;
    const int first = library->count;
    bool good = true;
    for (const struct dirent *entry; good && (entry = readdir(listing));) {
        const char *suffix = strrchr(entry->d_name, '.');
        if (entry->d_name[0] == '.' || !suffix || strcasecmp(suffix, ".ini") != 0) continue;
        snprintf(path, sizeof path, "%s/%s", folder, entry->d_name);
        /* A link is followed, since a scene's own files are named from the folder that it really lies in. */
        char real[PATH_MAX];
        good = append(library, realpath(path, real) ? real : path, path, error);
    }
    closedir(listing);
    if (library->count > first) qsort(library->at + first, library->count - first, sizeof *library->at, newest_first);
    return good;
}

void scene_library_free(SceneLibrary *library)
{
    for (int i = 0; i < library->count; i++) {
        free(library->at[i].name);
        free(library->at[i].source);
        free(library->at[i].fault);
    }
    free(library->at);
    *library = (SceneLibrary){0};
}

void scene_library_blame(LibraryScene *scene, const Error *error)
{
    free(scene->fault);
    scene->fault = strdup(error->message);
}

static void take_colours(LibraryScene *scene, const Scene *loaded)
{
    OfferedKnob knobs[MAX_KNOBS];
    Gradient palette = {0};
    const int count = knobs_offered(loaded, knobs);
    for (int i = 0; i < count && !palette.count; i++)
        if (knobs[i].kind == KNOB_COLOURS) knob_palette(&knobs[i], loaded, loaded, &palette);
    if (!palette.count) palette = loaded->stir.palette;
    for (int end = 0; end < 2; end++) gradient_colour(&palette, end ? 0.85 : 0.15, scene->colours[end]);
}

/* Opening a pipe would wait for its writer. */
static bool is_special(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 && !S_ISREG(facts.st_mode);
}

void scene_library_check(LibraryScene *scene)
{
    if (scene->is_checked) return;
    scene->is_checked = true;
    Error error;
    const bool may_load =
        scene->preset >= 0 || !is_special(scene->source) || REFUSE(&error, "%s is not a plain file", scene->source);
    Scene *loaded = may_load ? scene_file_load(scene->source, (Overrides){0}, &error) : NULL;
    if (loaded)
        take_colours(scene, loaded);
    else
        scene_library_blame(scene, &error);
    free(loaded);
}

bool scene_library_check_again(LibraryScene *scene)
{
    free(scene->fault);
    scene->fault = NULL;
    scene->is_checked = false;
    scene_library_check(scene);
    return !scene->fault;
}

uint8_t *scene_library_picture(const LibraryScene *scene, size_t *size)
{
    char path[PATH_SIZE];
    Preset preset;
    if (!preset_at(scene->preset, &preset)) {
        Error absent;
        if (!own_scene_find_thumbnail(scene->source, path) || is_special(path)) return NULL;
        return (uint8_t *)file_read(path, LARGEST_PICTURE, size, &absent);
    }
    snprintf(path, sizeof path, "docs/pictures/thumbnails/%s.jpg", preset.name);
    for (int i = 0; thumbnail_files[i].path; i++) {
        if (strcmp(thumbnail_files[i].path, path) != 0) continue;
        uint8_t *bytes = malloc(*size = thumbnail_files_sizes[i]);
        return bytes ? memcpy(bytes, thumbnail_files[i].text, *size) : NULL;
    }
    return NULL;
}
