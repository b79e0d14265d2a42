#include "app/runtime/show_replay.h"

#include <math.h>

#include "app/runtime/show_events.h"

static bool replay_is_due(const Show *show)
{
    const int64_t step = input_reader_due(show->replay);
    const double seconds =
        scene_has(world_scene(show->world), FLUID_OWN_TIME_STEP) ? input_reader_due_seconds(show->replay) : NAN;
    return isnan(seconds) ? step < 0 || step + show->replay_lag <= show->steps : show->seconds >= seconds;
}

/* A window hears its sound by the wall's clock, which a slow fluid falls behind. So the drives of a film listen to that
 * film's own sound, and not to what was saved. */
static bool is_heard_anew(const Show *show, const Event *event)
{
    return show->sound && (event->kind == EVENT_BEAT || (event->kind == EVENT_SIGNAL && event->signal < SOUND_SIGNALS));
}

bool show_replay_due(Show *show, bool before_step, Error *error)
{
    while (show->replay && replay_is_due(show) && (before_step || !input_reader_due_is_masked(show->replay))) {
        Event event;
        if (input_reader_due(show->replay) < 0) {
            input_reader_close(show->replay);
            show->replay = NULL;
            break;
        }
        world_let_camera_lag(show->world, input_reader_version(show->replay) >= FIRST_LAGGING_VERSION);
        if (!input_reader_next(show->replay, &event, error)) return false;
        if (event.kind == EVENT_SCENE || event.kind == EVENT_SCREEN) show->screen_aspect = event.aspect;
        if (event.kind < EVENT_TIME && !is_heard_anew(show, &event) && !show_apply(show, event, error)) return false;
        show->replay_lag = show->steps - event.step;
    }
    return true;
}
