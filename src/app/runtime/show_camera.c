/* A show's camera, and the finder that its frames pass through on their way to the world. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/runtime/show.h"
#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "core/scene/camera_keys.h"
#include "io/system/log.h"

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

/* Depth and colour are two modes of a camera, or two cameras. A source that lacks the new one goes on as before. */
static bool switch_mode(Show *show, const char *source, const Scene *scene, Error *error)
{
    const bool was_depth = show->camera_is_depth;
    close_camera(show);
    if (open_camera(show, source, scene, !was_depth, error)) return true;
    Error later;
    open_camera(show, source, scene, was_depth, &later);
    return false;
}

static bool open_finder(Show *show, Error *error)
{
    if (show->finder) return true;
    if (!(show->finder = finder_thread_open(show->device, show->options->models, error))) return false;
    finder_thread_watch(show->finder, show->camera);
    return true;
}

/* Only a window opens a camera unasked, and lets go of it when a scene has no use for it. */
bool show_fit_camera(Show *show, const Scene *scene, Error *error)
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
    /* The old one goes first, for the new one may be the same device. */
    char before[sizeof show->camera_source];
    memcpy(before, show->camera_source, sizeof before);
    close_camera(show);
    show->camera_start = NAN;
    snprintf(show->camera_source, sizeof show->camera_source, "%s", source);
    if (show_fit_camera(show, show->world->scene, error)) return true;
    Error later;
    memcpy(show->camera_source, before, sizeof before);
    show_fit_camera(show, show->world->scene, &later);
    return false;
}

bool show_start_finder(Show *show, Error *error)
{
    if (!show->camera || show->options->command != COMMAND_PLAY) return true;
    const Scene *scene = show->first_scene;
    const FinderSettings settings = {scene->camera, scene_wants_mask(scene), show->camera_is_depth, 0, false};
    return finder_thread_start(show->finder, &settings, 0, error);
}

/* Else the last visitor would stand there until the camera came back. */
static bool let_visitors_go(Show *show, Error *error)
{
    Picture nobody = {show->masked_sides[0], show->masked_sides[1], NULL};
    Error trouble;
    if (!nobody.width || show->ignores_camera || (show->camera && !camera_trouble(show->camera, &trouble))) return true;
    show->masked_sides[0] = 0;
    const bool good = ((nobody.rgba = calloc(picture_bytes(&nobody), 1)) || OUT_OF_MEMORY(error)) &&
                      show_apply(show, (Event){.kind = EVENT_MASKED, .picture = nobody}, error);
    free(nobody.rgba);
    return good;
}

void show_set_screen(Show *show, int width, int height)
{
    show->screen_aspect = clamp((double)width / height, 1 / WIDEST_SCREEN, WIDEST_SCREEN);
}

/* It is an event, so that a replay of any size frames its pictures as they were played. */
static bool tell_screen(Show *show, Error *error)
{
    return show->world->camera.framing.screen_aspect == show->screen_aspect ||
           show_apply(show, (Event){.kind = EVENT_SCREEN, .aspect = show->screen_aspect}, error);
}

/* Follows a live change of the scene, its [camera] or the screen. */
static FinderSettings settle_finder(Show *show)
{
    const Scene *scene = show->world->scene;
    const bool wants_mask = show->wants_mask || scene_wants_mask(scene);
    const double facts[] = {(double)show->scenes, wants_mask, show->screen_aspect};
    const uint64_t hash =
        hash_bytes(hash_bytes(HASH_START, facts, sizeof facts), &show->world->written->camera, sizeof scene->camera);
    Error refusal;
    if (hash != show->finder_hash && !show_fit_camera(show, scene, &refusal)) log_note("%s", refusal.message);
    show->finder_hash = hash;
    return (FinderSettings){scene->camera, wants_mask, show->camera_is_depth, hash, show->ignores_camera};
}

bool show_see(Show *show, double camera_seconds, bool wait, Error *error)
{
    if (isnan(show->camera_start)) show->camera_start = camera_seconds;
    if (!show->finder) return true;
    const FinderSettings settings = settle_finder(show);
    Sighting seen;
    if (!finder_thread_take(show->finder, &settings, camera_seconds - show->camera_start, wait, &seen, error))
        return error->status == STATUS_OK && let_visitors_go(show, error);

    const EventKind kind = seen.has_mask ? EVENT_MASKED : EVENT_PICTURE;
    if (!tell_screen(show, error) ||
        !show_apply(show, (Event){.kind = kind, .picture = seen.picture, .interval = seen.interval}, error))
        return false;
    /* A peer may send one picture and mean it to stay. */
    show->masked_sides[0] = seen.has_mask && show->camera && !show->ignores_camera ? seen.picture.width : 0;
    show->masked_sides[1] = seen.picture.height;
    for (TrackedHand *hand = seen.hands.at; hand < seen.hands.at + seen.hands.count; hand++)
        for (int i = 0; i < HAND_LANDMARKS; i++) framing_from_camera(&show->world->camera.framing, hand->landmarks[i]);
    hand_pointers_see(&show->hands, &seen.hands, seen.interval);
    return true;
}

bool show_use_hands(Show *show, Error *error)
{
    Stroke strokes[MAX_HAND_STROKES];
    const int count = hand_pointers_step(&show->hands, show->world->scene, undine_world_time_step(show->handle),
                                         strokes, COUNT_OF(strokes));
    for (int i = 0; i < count; i++)
        if (!show_apply(show, (Event){.kind = EVENT_STROKE, .stroke = strokes[i]}, error)) return false;
    return true;
}
