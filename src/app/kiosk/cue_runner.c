#include "app/kiosk/cue_runner.h"

#include "app/runtime/show_snapshots.h"

bool cue_is_costly(const Cue *cue)
{
    return cue->kind != CUE_FADE && cue->kind != CUE_PREPARE;
}

static bool choose_scene(const Supervisor *supervisor, const SceneSource *source, const Cue *cue, SceneChoice *choice,
                         Error *error)
{
    if (cue->kind == CUE_NEXT && cue->keeps_fluid) return supervisor_next_look(supervisor, source, choice, error);
    if (cue->kind == CUE_NEXT || cue->kind == CUE_PREVIOUS) {
        *choice = supervisor_neighbour(supervisor, source, cue->kind == CUE_NEXT ? 1 : -1);
        return true;
    }
    return cue->number ? supervisor_choose_number(supervisor, cue->number, choice, error)
                       : supervisor_choose_name(supervisor, cue->name, choice, error);
}

static bool change_scene(Supervisor *supervisor, SceneSource *source, const Cue *cue, Error *error)
{
    SceneChoice choice;
    if (!choose_scene(supervisor, source, cue, &choice, error)) return false;
    if (cue->kind == CUE_PREPARE) {
        supervisor_expect(supervisor, source, choice);
        return true;
    }
    /* A fader that picks scenes sends the same one many times. After a look, the same scene takes its own look back. */
    if (cue->kind == CUE_SCENE && !cue->keeps_fluid && supervisor_plays(supervisor, source, choice)) return true;
    if (!supervisor_play(supervisor, source, choice, cue->seconds, cue->keeps_fluid, error)) return false;
    /* Who steps through the scenes will probably go on. */
    if (cue->kind == CUE_NEXT && !cue->keeps_fluid)
        supervisor_expect(supervisor, source, supervisor_neighbour(supervisor, source, 1));
    return true;
}

bool cue_run_first(Supervisor *supervisor, SceneSource *source, Error *error)
{
    Show *show = source->show;
    Performance *performance = &show->performance;
    const Cue cue = cue_queue_take(&performance->cues);
    if (show->replay) return REFUSE(error, "a replay is running");
    switch (cue.kind) {
    case CUE_RESET: return show_apply(show, (Event){.kind = EVENT_RESET}, error);
    case CUE_FADE: performance->fade_seconds = cue.value; return true;
    case CUE_STORE: return show_store_snapshot(show, cue.number, error);
    case CUE_RECALL:
        return show_recall_snapshot(show, cue.number, performance_fade_seconds(performance, cue.seconds), error);
    case CUE_BLEND: return show_blend_snapshots(show, cue.number, cue.other_number, cue.value, error);
    default: return change_scene(supervisor, source, &cue, error);
    }
}
