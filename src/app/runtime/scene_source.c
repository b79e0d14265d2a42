#include "app/runtime/scene_source.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

#include "app/runtime/edit_follow.h"
#include "app/runtime/saving.h"
#include "app/runtime/scene_file.h"
#include "core/base/clock.h"
#include "core/base/hash.h"
#include "core/scene/presets.h"
#include "sim/world/handover.h"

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
    *source = (SceneSource){source->show,    source->kiosk_seed, .preset = preset_find(name),
                            .opened = scene, .loaded = stamp,    .seen = stamp};
    if (source->preset < 0) snprintf(source->path, sizeof source->path, "%s", name);
}

/* A kiosk gives each playing of a scene another seed, unless its keeper has chosen one. `number` counts the scenes. */
static void vary_seed(const SceneSource *source, Scene *scene, int64_t number)
{
    const Options *options = source->show->options;
    const bool has_own_seed = !scene->request.preset[0] && scene->domain.seed != 1;
    if (options->kiosk && !options->replay && !has_own_seed && !options_set_key(options, "domain.seed"))
        scene->domain.seed = (int)(hash_pair(source->kiosk_seed, (uint32_t)number) >> 1);
}

bool source_begin(SceneSource *source, Show *show, Error *error)
{
    const Options *options = show->options;
    const char *name = options->replay ? "" : options_scene(options);
    FileStamp stamp = {0};
    read_stamp(name, &stamp);
    *source =
        (SceneSource){show, .kiosk_seed = hash_pair((uint32_t)time(NULL), (uint32_t)(int64_t)(1e6 * clock_seconds()))};
    vary_seed(source, show->first_scene, 0);
    adopt(source, name, scene_clone(show->first_scene, error), stamp);
    source->takes_overrides = true;
    return source->opened != NULL;
}

void source_end(SceneSource *source)
{
    free(source->opened);
    source->opened = NULL;
}

/* The caller frees the scene. */
static Scene *load_next(const SceneSource *source, const char *name, bool *takes_overrides, Error *error)
{
    Scene *scene = scene_file_load(name, options_overrides(source->show->options), error);
    *takes_overrides = scene != NULL;
    if (!scene) scene = scene_file_load(name, (Overrides){0}, error);
    if (scene) vary_seed(source, scene, source->show->scenes + 1);
    return scene;
}

static bool play(SceneSource *source, const char *name, double fade_seconds, bool keeps_fluid, Error *error)
{
    Show *show = source->show;
    FileStamp stamp = {0};
    read_stamp(name, &stamp);
    bool takes_overrides;
    Scene *scene = load_next(source, name, &takes_overrides, error);
    if (!scene) return false;
    const bool is_only_look = keeps_fluid && !scene_can_take_fluid(scene, world_written_scene(show->world));
    const bool good = (is_only_look  ? show_take_look
                       : keeps_fluid ? show_change_scene_keeping_fluid
                                     : show_change_scene)(show, scene, fade_seconds, error);
    if (!good || is_only_look) {
        free(scene);
        return good;
    }
    adopt(source, name, scene, stamp);
    source->takes_overrides = takes_overrides;
    return true;
}

bool source_play(SceneSource *source, const char *name, double fade_seconds, Error *error)
{
    return play(source, name, fade_seconds, false, error);
}

bool source_play_look(SceneSource *source, const char *name, double fade_seconds, Error *error)
{
    return play(source, name, fade_seconds, true, error);
}

bool source_look_suits(const SceneSource *source, const char *name)
{
    Error unfit;
    const Scene *playing = world_written_scene(source->show->world);
    Scene *scene = scene_file_load(name, (Overrides){0}, &unfit);
    const bool suits = scene && scene->dimensions == playing->dimensions && scene->camera.use <= playing->camera.use &&
                       scene_has(scene, FLUID_LIQUID) == scene_has(playing, FLUID_LIQUID);
    free(scene);
    return suits;
}

bool source_prepare(SceneSource *source, const char *name, Error *error)
{
    Scene *scene = load_next(source, name, &(bool){0}, error);
    const bool good = scene && show_prepare_scene(source->show, scene, error);
    free(scene);
    return good;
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
    if (scene && source->show->options->kiosk && scene->domain.seed == 1)
        scene->domain.seed = source->opened->domain.seed;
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
