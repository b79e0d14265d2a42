#include "app/runtime/show_events.h"

#include "app/runtime/show_camera.h"
#include "app/runtime/show_world.h"
#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "sim/world/handover.h"

bool show_save_event(Show *show, Event event, Error *error)
{
    /* An adaptive time step depends on the grid, so each step that has events is saved with its time too. */
    const bool needs_time = show->saving && scene_has(world_scene(show->world), FLUID_OWN_TIME_STEP) &&
                            event.kind < EVENT_TIME && show->timed_step != show->steps;
    if (needs_time && !show_save_event(show, (Event){.kind = EVENT_TIME, .interval = show->seconds}, error))
        return false;
    event.step = show->steps;
    if (event.kind == EVENT_SCENE) event.aspect = world_scene(show->world)->screen_aspect;
    if (event.kind == EVENT_TIME) show->timed_step = show->steps;
    if (!show->saving || input_writer_add(show->saving, &event, error)) return true;
    input_writer_close(show->saving, false, error);
    show->saving = NULL;
    return false;
}

/* The caller destroys the world. */
static undine_world *make_world(Show *show, const Event *event, Error *error)
{
    undine_world *world = show_take_standby(show, event->scene, event->quality);
    /* A replay's files were checked when it was saved, and making the world checks them again. */
    bool good = (world || show->replay || show_check_files(event->scene, error)) &&
                show_update_camera(show, event->scene, error) &&
                (world || (world = show_create_world(show, event->scene, event->quality, error)));
    good = good && (!event->keeps_fluid || world_take_fluid(world->world, show->world, error));
    if (good || !world) return world;
    show_release_world(show, world->world);
    undine_world_destroy(&world);
    return NULL;
}

static bool change_scene(Show *show, const Event *event, Error *error)
{
    undine_world *world = make_world(show, event, error);
    if (!world) return false;
    /* The new world inherits the signals. They are copied backwards, since each MIDI channel also sets channel 0. */
    const Signals *signals = world_signals(show->world);
    for (int signal = SIGNALS - 1; signal >= 0; signal--)
        if (signals->is_heard[signal]) undine_world_signal(world, signal, signals->values[signal], NULL);
    show_replace_world(show, world, event->interval);
    show->quality = event->quality;
    show->scenes++;
    show->settled_seconds = 0;
    return true;
}

static bool change_quality(Show *show, Quality quality, Error *error)
{
    const Scene *scene = world_scene(show->world);
    /* The renderers of liquids and volumes hold buffers of the grid's size, so they are made anew. */
    if (scene_has(scene, FLUID_LIQUID) || scene->dimensions == 3) show_release_world(show, show->world);
    if (!CALL(error, undine_world_refine, show->handle, quality.cells, quality.dye_cells, quality.particles))
        return false;
    show->quality = quality;
    return true;
}

static bool change_screen(Show *show, double aspect, Error *error)
{
    if (world_would_reshape(show->world, aspect)) show_release_world(show, show->world);
    return CALL(error, undine_world_set_screen, show->handle, aspect);
}

static bool show_picture(Show *show, undine_picture_kind kind, const Event *event, Error *error)
{
    const Picture *picture = &event->picture;
    return CALL(error, undine_world_show, show->handle, kind, picture->rgba, picture->width, picture->height,
                event->interval);
}

static bool use_tool(Show *show, Stroke stroke, Error *error)
{
    return CALL(error, undine_world_use_tool, show->handle, (undine_tool)stroke.tool, stroke.from, stroke.to,
                stroke.seconds, stroke.shade, stroke.ink);
}

bool show_apply(Show *show, Event event, Error *error)
{
    ASSERT(show->handle && event.kind < EVENT_KINDS);
    bool good = true;
    if (event.kind == EVENT_SCENE || event.kind == EVENT_QUALITY)
        event.quality = show_quality_for(
            show, event.kind == EVENT_SCENE ? event.scene : world_written_scene(show->world), event.quality);
    switch (event.kind) {
    case EVENT_SCENE: good = change_scene(show, &event, error); break;
    case EVENT_STROKE: good = use_tool(show, event.stroke, error); break;
    case EVENT_PICTURE: good = show_picture(show, UNDINE_CAMERA, &event, error); break;
    case EVENT_MASKED: good = show_picture(show, UNDINE_MASKED_CAMERA, &event, error); break;
    case EVENT_SET: good = CALL(error, undine_world_set, show->handle, event.assignment); break;
    case EVENT_RESET: good = CALL(error, undine_world_reset, show->handle); break;
    case EVENT_QUALITY: good = change_quality(show, event.quality, error); break;
    case EVENT_SIGNAL:
        good = CALL(error, undine_world_signal, show->handle, event.signal, clamp(event.level, 0, 1));
        break;
    case EVENT_SCREEN: good = change_screen(show, event.aspect, error); break;
    case EVENT_DRIVES:
        good = api_change(show->handle, error) && world_replace_drives(show->world, event.scene, error);
        break;
    case EVENT_BEAT: world_set_beats(show->world, event.level); break;
    case EVENT_MASTER: show->dimming = 1 - event.level; break;
    case EVENT_FAR_PICTURE: good = show_picture(show, UNDINE_FAR_CAMERA, &event, error); break;
    case EVENT_PUSH: good = show_picture(show, UNDINE_MOTION, &event, error); break;
    case EVENT_WALLS: good = show_picture(show, UNDINE_WALLS, &event, error); break;
    default: break;
    }
    show->events += good;
    return good && show_save_event(show, event, error);
}

static bool start_scene(Show *show, Event event, Error *error)
{
    const Scene *scene = event.scene;
    const bool is_prepared = standby_has_scene(&show->standby, show->compute, scene);
    for (int level = is_prepared ? show->standby.level : show_starting_level(show, scene);; level = RUNG_MEDIUM) {
        const int64_t scenes = show->scenes;
        event.quality = show_quality_at(show, scene, level);
        const bool good = show_apply(show, event, error), has_changed = show->scenes != scenes;
        if (has_changed) show->adaptive = adaptive_quality_begin(level);
        /* A high rung may not fit in memory beside the world that plays. */
        if (has_changed || error->status != STATUS_BAD_INPUT || !show_adapts(show) || level <= RUNG_MEDIUM) return good;
    }
}

bool show_change_scene(Show *show, const Scene *scene, double fade_seconds, Error *error)
{
    return start_scene(show, (Event){.kind = EVENT_SCENE, .scene = scene, .interval = fade_seconds}, error);
}

bool show_change_scene_keeping_fluid(Show *show, const Scene *scene, double fade_seconds, Error *error)
{
    return start_scene(
        show, (Event){.kind = EVENT_SCENE, .scene = scene, .keeps_fluid = true, .interval = fade_seconds}, error);
}
