#include "app/runtime/show_inputs.h"

#include <math.h>
#include <stdlib.h>

#include "app/runtime/show_camera.h"
#include "app/runtime/show_events.h"
#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "core/scene/camera_keys.h"
#include "io/system/log.h"

static const double resting_seconds = 0.2;

/* Sends an empty mask when the camera is lost. Otherwise the last visitor would stand there until it came back. */
static bool clear_lost_mask(Show *show, Error *error)
{
    Picture nobody = {show->masked_sides[0], show->masked_sides[1], NULL};
    Error trouble;
    if (!nobody.width || show->ignores_camera || (show->camera && !camera_error(show->camera, &trouble))) return true;
    show->masked_sides[0] = 0;
    const bool good = ((nobody.rgba = calloc(picture_bytes(&nobody), 1)) || OUT_OF_MEMORY(error)) &&
                      show_apply(show, (Event){.kind = EVENT_MASKED, .picture = nobody}, error);
    free(nobody.rgba);
    return good;
}

/* The screen's shape is an event, so that a replay at any size has the domain and the framing that were played. Each
 * change of grid blurs the fluid a little, so that waits until a window's edge has come to rest. */
static bool follow_screen(Show *show, Error *error)
{
    const double aspect = show->screen_aspect;
    if (world_scene(show->world)->screen_aspect == aspect) return true;
    const double wait = world_steps(show->world) > 0 ? resting_seconds : 0;
    if (world_would_reshape(show->world, aspect) && show->seconds < show->screen_since + wait) return true;
    if (show_apply(show, (Event){.kind = EVENT_SCREEN, .aspect = aspect}, error)) return true;
    if (error->status != STATUS_BAD_INPUT) return false;
    log_note("the domain keeps its shape: %s", error->message);
    *error = (Error){0};
    show->screen_since = INFINITY; /* until the next change */
    return true;
}

/* The finder's settings for this frame. They follow a change of scene, of its [camera] section, or of the screen. */
static FinderSettings current_finder_settings(Show *show)
{
    const Scene *scene = world_scene(show->world);
    const bool wants_mask = show->wants_mask || scene_wants_mask(scene);
    const double facts[] = {(double)show->scenes, wants_mask, show->screen_aspect};
    const uint64_t hash = hash_bytes(hash_bytes(HASH_START, facts, sizeof facts),
                                     &world_written_scene(show->world)->camera, sizeof scene->camera);
    Error refusal;
    if (hash != show->finder_hash && !show_update_camera(show, scene, &refusal)) log_note("%s", refusal.message);
    show->finder_hash = hash;
    return (FinderSettings){scene->camera, wants_mask, show->camera_is_depth, hash, show->ignores_camera};
}

/* As show_apply, for a picture that is on the device. Only saved input needs its pixels on the host. */
static bool apply_picture(Show *show, const FinderResult *seen, Error *error)
{
    world_let_camera_lag(show->world, true);
    if (!api_change(show->handle, error) ||
        !world_feed(show->world, &(CameraFeed){seen->picture, seen->rgba, seen->has_mask, seen->interval}, error))
        return false;
    if (!show->saving) return true;
    const Event event = {.kind = seen->has_mask ? EVENT_MASKED : EVENT_PICTURE,
                         .picture = world_fetch_camera(show->world)->whole,
                         .interval = seen->interval};
    return show_save_event(show, event, error);
}

static bool poll_camera(Show *show, double camera_seconds, bool wait, Error *error)
{
    if (isnan(show->camera_start)) show->camera_start = camera_seconds;
    if (!show->finder && !show->camera) return true;
    const FinderSettings settings = current_finder_settings(show);
    if (!show->finder) return true;
    FinderResult seen;
    if (!finder_thread_take(show->finder, &settings, camera_seconds - show->camera_start, wait, &seen, error))
        return error->status == STATUS_OK && clear_lost_mask(show, error);

    if (!apply_picture(show, &seen, error)) return false;
    /* Only a camera's mask is cleared when its frames stop. A peer may send one picture and mean it to stay. */
    show->masked_sides[0] = seen.has_mask && show->camera && !show->ignores_camera ? seen.picture.width : 0;
    show->masked_sides[1] = seen.picture.height;
    for (TrackedHand *hand = seen.hands.at; hand < seen.hands.at + seen.hands.count; hand++)
        for (int i = 0; i < HAND_LANDMARKS; i++)
            framing_from_camera(&world_camera(show->world)->framing, hand->landmarks[i]);
    hand_pointers_track(&show->hands, &seen.hands, seen.interval);
    return true;
}

static bool poll_sound(Show *show, double seconds, Error *error)
{
    float levels[SOUND_SIGNALS];
    const Signals *known = world_signals(show->world);
    if (!show->sound || !sound_analyse(show->sound, seconds, levels)) return true;
    for (int signal = 0; signal < SOUND_SIGNALS; signal++)
        if ((!known->is_heard[signal] || levels[signal] != known->values[signal]) &&
            !show_apply(show, (Event){.kind = EVENT_SIGNAL, .signal = signal, .level = levels[signal]}, error))
            return false;
    return true;
}

bool show_poll_inputs(Show *show, double camera_seconds, bool wait, Error *error)
{
    return follow_screen(show, error) && poll_sound(show, camera_seconds, error) &&
           poll_camera(show, camera_seconds, wait, error);
}

bool show_apply_hands(Show *show, Error *error)
{
    Stroke strokes[MAX_HAND_STROKES];
    const int count = hand_pointers_step(&show->hands, world_scene(show->world), undine_world_time_step(show->handle),
                                         strokes, COUNT_OF(strokes));
    for (int i = 0; i < count; i++)
        if (!show_apply(show, (Event){.kind = EVENT_STROKE, .stroke = strokes[i]}, error)) return false;
    return true;
}
