#include "app/kiosk/supervisor.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "core/base/assert.h"
#include "core/base/clock.h"
#include "core/base/spelling.h"
#include "core/scene/presets.h"
#include "io/devices/choice.h"
#include "io/system/log.h"

static const double visit_seconds = 5; /* after the last input, for which a visitor counts as present */

bool supervisor_open(Supervisor *supervisor, const Options *options, Error *error)
{
    supervisor->idle_scene = -1;
    if (options->kiosk) log_with_times();
    return (!options->hours || hours_parse(options->hours, &supervisor->hours, error)) &&
           (!options->playlist || playlist_read(&supervisor->playlist, options->playlist, error));
}

void supervisor_free(Supervisor *supervisor)
{
    playlist_free(&supervisor->playlist);
    /* systemd would end a service that has said so and then plays on. */
    if (supervisor->last_ping > 0 && !choice_wants_restart()) sd_notify(false, "STOPPING=1");
}

void supervisor_ping_watchdog(Supervisor *supervisor)
{
    if (clock_seconds() < supervisor->last_ping + 0.5) return;
    sd_notify(false, supervisor->last_ping > 0 ? "WATCHDOG=1" : "READY=1");
    supervisor->last_ping = clock_seconds();
}

bool supervisor_is_open(Supervisor *supervisor)
{
    const time_t now = time(NULL);
    const bool is_open = hours_are_open(&supervisor->hours, localtime_r(&now, &(struct tm){0}));
    if (is_open == supervisor->is_closed)
        log_note(is_open ? "the opening hours begin" : "outside the opening hours; the screen stays dark");
    supervisor->is_closed = !is_open;
    return is_open;
}

static bool play_entry(Supervisor *supervisor, SceneSource *source, int index, double fade_seconds, Error *error)
{
    ASSERT(index >= 0 && index < supervisor->playlist.count);
    supervisor->current = index;
    supervisor->played_seconds = 0;
    return source_play(source, supervisor->playlist.entries[index].scene, fade_seconds, error);
}

bool supervisor_play_next(Supervisor *supervisor, SceneSource *source, double fade_seconds, Error *error)
{
    if (supervisor->playlist.count)
        return play_entry(supervisor, source, (supervisor->current + 1) % supervisor->playlist.count, fade_seconds,
                          error);
    Preset preset;
    if (!preset_at(++source->preset, &preset)) preset_at(source->preset = 0, &preset);
    return source_play(source, preset.name, fade_seconds, error);
}

bool supervisor_play(Supervisor *supervisor, SceneSource *source, const char *name, Error *error)
{
    Preset preset;
    for (int i = 0; i < supervisor->playlist.count; i++)
        if (same_word(name, supervisor->playlist.entries[i].name))
            return play_entry(supervisor, source, i, CROSS_FADE_SECONDS, error);
    if (!preset_at(preset_find(name), &preset))
        return REFUSE(error, "\"%.60s\" is neither a preset nor in the playlist", name);
    supervisor->played_seconds = 0;
    return source_play(source, preset.name, CROSS_FADE_SECONDS, error);
}

bool supervisor_scene_name(const Supervisor *supervisor, int index, char name[NAME_SIZE])
{
    Preset preset;
    const Playlist *playlist = &supervisor->playlist;
    if (playlist->count ? index < 0 || index >= playlist->count : !preset_at(index, &preset)) return false;
    memcpy(name, playlist->count ? playlist->entries[index].name : preset.name, NAME_SIZE);
    return true;
}

void supervisor_playing(const Supervisor *supervisor, const SceneSource *source, char name[NAME_SIZE])
{
    Preset preset;
    const PlaylistEntry *entry = &supervisor->playlist.entries[supervisor->current];
    snprintf(name, NAME_SIZE, "%s",
             preset_at(source->preset, &preset)                        ? preset.name
             : entry->scene && strcmp(entry->scene, source->path) == 0 ? entry->name
                                                                       : "");
}

static bool is_set(const Options *options, const char *name)
{
    for (int i = 0; i < options->setting_count; i++)
        if (strncasecmp(options->settings[i], name, strlen(name)) == 0) return true;
    return false;
}

static void enable_idle_play(Show *show)
{
    Error ignored;
    if (!is_set(show->options, "idle.brushes") && world_written_scene(show->world)->idle.brushes == 0)
        show_apply(show, (Event){.kind = EVENT_SET, .assignment = "idle.brushes=1"}, &ignored);
    if (!is_set(show->options, "idle.watch"))
        show_apply(show, (Event){.kind = EVENT_SET, .assignment = "idle.watch=on"}, &ignored);
}

void supervisor_update(Supervisor *supervisor, SceneSource *source, double elapsed)
{
    Show *show = source->show;
    const World *world = show->world;
    supervisor->played_seconds += fmin(elapsed, 1);
    /* A visitor may keep a scene for twice its time. Without `idle.watch` every camera frame counts as input, so input
     * then says nothing about visitors. */
    const bool counts_every_frame = world_camera(world)->pictures_seen > 0 && !world_scene(world)->idle.watch;
    const bool has_visitor = !counts_every_frame && world_time(world) - world_last_input_time(world) <
                                                        visit_seconds * world_scene(world)->domain.time_scale;
    Error error;
    if (supervisor->playlist.count &&
        supervisor->played_seconds >
            supervisor->playlist.entries[supervisor->current].seconds * (has_visitor ? 2 : 1) &&
        !supervisor_play_next(supervisor, source, CROSS_FADE_SECONDS, &error))
        log_note("a scene of the playlist is left out: %s", error.message);
    if (show->options->kiosk && !show->replay && supervisor->idle_scene != show->scenes) enable_idle_play(show);
    supervisor->idle_scene = show->scenes;
}
