#include "app/runtime/scene_source.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "app/runtime/edit_follow.h"
#include "app/runtime/saving.h"
#include "app/runtime/scene_file.h"
#include "core/scene/presets.h"

static const double poll_interval = 0.15;

static bool read_stamp(const char *path, FileStamp *stamp)
{
    struct stat facts;
    if (stat(path, &facts) != 0 || !S_ISREG(facts.st_mode)) return false;
    *stamp = (FileStamp){(int64_t)facts.st_ino, facts.st_size, facts.st_mtim.tv_sec, facts.st_mtim.tv_nsec};
    return true;
}

/* Makes `name` the source, and takes ownership of the scene. */
static void adopt(SceneSource *source, const char *name, Scene *scene, FileStamp stamp)
{
    free(source->opened);
    *source = (SceneSource){source->show, .preset = preset_find(name), .opened = scene, .loaded = stamp, .seen = stamp};
    if (source->preset < 0) snprintf(source->path, sizeof source->path, "%s", name);
}

bool source_begin(SceneSource *source, Show *show, Error *error)
{
    const Options *options = show->options;
    const char *name = options->replay ? "" : options_scene(options);
    FileStamp stamp = {0};
    read_stamp(name, &stamp);
    *source = (SceneSource){.show = show};
    adopt(source, name, scene_clone(show->first_scene, error), stamp);
    source->takes_overrides = true;
    return source->opened != NULL;
}

void source_end(SceneSource *source)
{
    free(source->opened);
    source->opened = NULL;
}

bool source_play(SceneSource *source, const char *name, double fade_seconds, Error *error)
{
    FileStamp stamp = {0};
    read_stamp(name, &stamp);
    Scene *scene = scene_file_load(name, options_overrides(source->show->options), error);
    const bool takes_overrides = scene != NULL;
    if (!scene) scene = scene_file_load(name, (Overrides){0}, error);
    if (!scene || !show_change_scene(source->show, scene, fade_seconds, error)) {
        free(scene);
        return false;
    }
    adopt(source, name, scene, stamp);
    source->takes_overrides = takes_overrides;
    return true;
}

bool source_play_scene(SceneSource *source, const Scene *scene, double fade_seconds, Error *error)
{
    Scene *kept = scene_clone(scene, error);
    const bool good = kept && show_change_scene(source->show, scene, fade_seconds, error);
    if (good) adopt(source, "", kept, (FileStamp){0});
    if (!good) free(kept);
    return good;
}

bool source_save(SceneSource *source, const char *path, Error *error)
{
    FileStamp stamp = {0};
    Scene *kept = scene_clone(world_written_scene(source->show->world), error);
    const bool good = kept && saving_write(source->show->world, path, error);
    read_stamp(path, &stamp);
    if (good) adopt(source, path, kept, stamp);
    if (!good) free(kept);
    return good;
}

static void reload(SceneSource *source)
{
    Error error;
    const Overrides overrides = source->takes_overrides ? options_overrides(source->show->options) : (Overrides){0};
    Scene *scene = scene_file_load(source->path, overrides, &error);
    if (scene && edit_follow(source->show, scene, source->opened, &error)) {
        free(source->opened);
        source->opened = scene;
        source->fault = (Error){0};
    } else {
        free(scene);
        source->fault = error;
    }
}

/* Editors empty a file or move it away before they write it, so it is read only when two polls find it the same. */
bool source_watch(SceneSource *source, double now)
{
    if (!source->path[0] || now < source->next_poll) return false;
    source->next_poll = now + poll_interval;
    const FileStamp before = source->seen;
    if (!read_stamp(source->path, &source->seen) || memcmp(&before, &source->seen, sizeof before) != 0 ||
        memcmp(&before, &source->loaded, sizeof before) == 0)
        return false;
    source->loaded = source->seen;
    reload(source);
    return true;
}
