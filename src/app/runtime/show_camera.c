#include "app/runtime/show_camera.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/scene/camera_keys.h"

static void close_camera(Show *show)
{
    if (!show->camera) return;
    if (show->finder) finder_thread_watch(show->finder, NULL);
    camera_close(show->camera);
    show->camera = NULL;
}

static bool open_camera(Show *show, const char *source, const Scene *scene, bool is_depth, Error *error)
{
    show->camera = (is_depth ? camera_open_depth : camera_open)(source, scene->camera.pixels, error);
    show->camera_is_depth = is_depth;
    if (show->camera && show->finder) finder_thread_watch(show->finder, show->camera);
    return show->camera != NULL;
}

/* Depth and colour are two modes of a camera, or two cameras. If the source lacks the new mode, the old one is
 * reopened. */
static bool switch_mode(Show *show, const char *source, const Scene *scene, Error *error)
{
    const bool was_depth = show->camera_is_depth;
    close_camera(show);
    if (open_camera(show, source, scene, !was_depth, error)) return true;
    Error later;
    open_camera(show, source, scene, was_depth, &later);
    return false;
}

/* The finder shares the show's device, so it must wait until that is open. */
static bool open_finder(Show *show, Error *error)
{
    if (show->finder || !show->compute) return true;
    if (!(show->finder = finder_thread_open(show->compute, show->options->models, error))) return false;
    finder_thread_watch(show->finder, show->camera);
    return true;
}

/* Only a window opens a camera without --camera, and it closes that again for a scene that has no use for it. */
bool show_update_camera(Show *show, const Scene *scene, Error *error)
{
    const bool unasked = scene->camera.use && show->options->command == COMMAND_PLAY && !show->replay;
    const char *source = show->camera_source[0] ? show->camera_source : unasked ? "auto" : "none";
    const bool is_depth = scene->camera.finder == FINDER_DEPTH;
    if (strcmp(source, "none") == 0) {
        close_camera(show);
        return true;
    }
    if (show->camera ? is_depth != show->camera_is_depth && !switch_mode(show, source, scene, error)
                     : !open_camera(show, source, scene, is_depth, error))
        return false;
    return open_finder(show, error);
}

bool show_offer_picture(Show *show, const CameraFrame *frame, Error *error)
{
    return open_finder(show, error) && finder_thread_offer(show->finder, frame, error);
}

bool show_choose_camera(Show *show, const char *source, Error *error)
{
    if (show->replay) return REFUSE(error, "a replay brings its own camera");
    /* The old camera is closed first, since the new one may be the same device. */
    char before[sizeof show->camera_source];
    memcpy(before, show->camera_source, sizeof before);
    close_camera(show);
    show->camera_start = NAN;
    snprintf(show->camera_source, sizeof show->camera_source, "%s", source);
    if (show_update_camera(show, world_scene(show->world), error)) return true;
    Error later;
    memcpy(show->camera_source, before, sizeof before);
    show_update_camera(show, world_scene(show->world), &later);
    return false;
}

bool show_start_finder(Show *show, Error *error)
{
    if (show->camera && !open_finder(show, error)) return false;
    if (!show->finder || show->options->command != COMMAND_PLAY) return true;
    const Scene *scene = show->first_scene;
    const FinderSettings settings = {scene->camera, scene_wants_mask(scene), show->camera_is_depth, 0, false};
    return finder_thread_start(show->finder, &settings, 0, error);
}

void show_set_screen(Show *show, int width, int height)
{
    const double aspect = clamp((double)width / height, 1 / WIDEST_SCREEN, WIDEST_SCREEN);
    if (show->replay || aspect == show->screen_aspect) return;
    show->screen_aspect = aspect;
    show->screen_since = show->seconds;
}
