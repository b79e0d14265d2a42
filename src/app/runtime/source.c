#include "app/runtime/source.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "app/runtime/edits.h"
#include "app/runtime/saving.h"
#include "core/scene/presets.h"

static const double look_seconds = 0.15;

static bool read_stamp(const char *path, Stamp *stamp)
{
    struct stat facts;
    if (stat(path, &facts) != 0 || !S_ISREG(facts.st_mode)) return false;
    *stamp = (Stamp){(int64_t)facts.st_ino, facts.st_size, facts.st_mtim.tv_sec, facts.st_mtim.tv_nsec};
    return true;
}

/* Takes the scene over. */
static void adopt(Source *source, const char *name, Scene *scene, Stamp stamp)
{
    free(source->opened);
    *source = (Source){source->show, .preset = preset_find(name), .opened = scene, .loaded = stamp, .seen = stamp};
    if (source->preset < 0) snprintf(source->path, sizeof source->path, "%s", name);
}

bool source_begin(Source *source, Show *show, Error *error)
{
    const Options *options = show->options;
    const char *name = options->replay ? "" : options_scene(options);
    Stamp stamp = {0};
    read_stamp(name, &stamp);
    *source = (Source){.show = show};
    adopt(source, name, scene_clone(show->first_scene, error), stamp);
    source->takes_overrides = true;
    return source->opened != NULL;
}

void source_end(Source *source)
{
    free(source->opened);
    source->opened = NULL;
}

bool source_play(Source *source, const char *name, double fade_seconds, Error *error)
{
    Stamp stamp = {0};
    read_stamp(name, &stamp);
    Scene *scene = scene_load(name, options_overrides(source->show->options), error);
    const bool takes_overrides = scene != NULL;
    if (!scene) scene = scene_load(name, (Overrides){0}, error);
    if (!scene || !show_change_scene(source->show, scene, fade_seconds, error)) {
        free(scene);
        return false;
    }
    adopt(source, name, scene, stamp);
    source->takes_overrides = takes_overrides;
    return true;
}

bool source_play_scene(Source *source, const Scene *scene, double fade_seconds, Error *error)
{
    Scene *kept = scene_clone(scene, error);
    const bool good = kept && show_change_scene(source->show, scene, fade_seconds, error);
    if (good) adopt(source, "", kept, (Stamp){0});
    if (!good) free(kept);
    return good;
}

bool source_save(Source *source, const char *path, Error *error)
{
    Stamp stamp = {0};
    Scene *kept = scene_clone(source->show->world->written, error);
    const bool good = kept && saving_write(source->show->world, path, error);
    read_stamp(path, &stamp);
    if (good) adopt(source, path, kept, stamp);
    if (!good) free(kept);
    return good;
}

static void reload(Source *source)
{
    Error error;
    const Overrides overrides = source->takes_overrides ? options_overrides(source->show->options) : (Overrides){0};
    Scene *scene = scene_load(source->path, overrides, &error);
    if (scene && edit_follow(source->show, scene, source->opened, &error)) {
        free(source->opened);
        source->opened = scene;
        source->fault = (Error){0};
    } else {
        free(scene);
        source->fault = error;
    }
}

/* Editors empty a file or move it away before they write it, so it is read only once it has held still. */
bool source_watch(Source *source, double now)
{
    if (!source->path[0] || now < source->next_look) return false;
    source->next_look = now + look_seconds;
    const Stamp before = source->seen;
    if (!read_stamp(source->path, &source->seen) || memcmp(&before, &source->seen, sizeof before) != 0 ||
        memcmp(&before, &source->loaded, sizeof before) == 0)
        return false;
    source->loaded = source->seen;
    reload(source);
    return true;
}
