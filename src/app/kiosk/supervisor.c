#include "app/kiosk/supervisor.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "core/base/assert.h"
#include "core/base/clock.h"
#include "core/base/hash.h"
#include "core/base/spelling.h"
#include "core/scene/presets.h"
#include "io/devices/choice.h"
#include "io/system/log.h"

static const double visit_seconds = 5; /* after the last input, for which a visitor counts as present */

bool supervisor_open(Supervisor *supervisor, const Options *options, Error *error)
{
    supervisor->idle_scene = supervisor->expected_after = supervisor->passed_in = -1;
    if (options->kiosk) log_with_times();
    if ((options->hours && !hours_parse(options->hours, &supervisor->hours, error)) ||
        (options->closed && !hours_parse_closed(options->closed, &supervisor->hours, error)))
        return false;
    /* Projectors are lined up while the house is closed. */
    if (options->test_pattern) supervisor->hours = (Hours){0};
    return !options->playlist || playlist_read(&supervisor->playlist, options->playlist, error);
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

static int count_choices(const Supervisor *supervisor)
{
    int count = supervisor->playlist.count;
    for (Preset preset; !supervisor->playlist.count && preset_at(count, &preset);) count++;
    return count;
}

/* As scene_load takes it. A preset's name is kept in `preset`. */
static const char *scene_of(const Supervisor *supervisor, SceneChoice choice, Preset *preset)
{
    if (choice.is_entry) return supervisor->playlist.entries[choice.index].scene;
    preset_at(choice.index, preset);
    return preset->name;
}

bool supervisor_choose_name(const Supervisor *supervisor, const char *name, SceneChoice *choice, Error *error)
{
    for (*choice = (SceneChoice){true, 0}; choice->index < supervisor->playlist.count; choice->index++)
        if (same_word(name, supervisor->playlist.entries[choice->index].name)) return true;
    *choice = (SceneChoice){false, preset_find(name)};
    return choice->index >= 0 || REFUSE(error, "\"%.60s\" is neither a preset nor in the playlist", name);
}

bool supervisor_choose_number(const Supervisor *supervisor, int number, SceneChoice *choice, Error *error)
{
    *choice = (SceneChoice){supervisor->playlist.count > 0, number - 1};
    return (number >= 1 && number <= count_choices(supervisor)) || REFUSE(error, "there is no scene number %d", number);
}

static SceneChoice step_from(const Supervisor *supervisor, int index, int step)
{
    const int count = count_choices(supervisor);
    ASSERT(count > 0);
    return (SceneChoice){supervisor->playlist.count > 0,
                         index < 0 && step < 0 ? count - 1 : (index + step + count) % count};
}

SceneChoice supervisor_neighbour(const Supervisor *supervisor, const SceneSource *source, int step)
{
    const int preset = supervisor->passed_in == source->show->scenes ? supervisor->passed_preset : source->preset;
    return step_from(supervisor, supervisor->playlist.count ? supervisor->current : preset, step);
}

bool supervisor_next_look(const Supervisor *supervisor, const SceneSource *source, SceneChoice *choice, Error *error)
{
    *choice = supervisor_neighbour(supervisor, source, 1);
    Preset preset;
    for (int left = count_choices(supervisor); left > 0; left--, *choice = step_from(supervisor, choice->index, 1))
        if (source_look_suits(source, scene_of(supervisor, *choice, &preset))) return true;
    return REFUSE(error, "no other scene has a fluid of this kind");
}

bool supervisor_plays(const Supervisor *supervisor, const SceneSource *source, SceneChoice choice)
{
    Preset preset;
    const char *scene = scene_of(supervisor, choice, &preset);
    return source->preset >= 0 ? preset_find(scene) == source->preset : strcmp(scene, source->path) == 0;
}

bool supervisor_play(Supervisor *supervisor, SceneSource *source, SceneChoice choice, double fade_seconds,
                     bool keeps_fluid, Error *error)
{
    Show *show = source->show;
    if (choice.is_entry && isnan(fade_seconds)) fade_seconds = supervisor->playlist.entries[choice.index].fade_seconds;
    /* These move on after a failure too, so that the next try is of the scene after it. */
    if (choice.is_entry) supervisor->current = choice.index;
    supervisor->played_seconds = 0;
    supervisor->passed_preset = choice.index;
    supervisor->passed_in = show->scenes;
    Preset preset;
    return (keeps_fluid ? source_play_look : source_play)(source, scene_of(supervisor, choice, &preset),
                                                          performance_fade_seconds(&show->performance, fade_seconds),
                                                          error);
}

void supervisor_expect(Supervisor *supervisor, const SceneSource *source, SceneChoice choice)
{
    supervisor->expected = choice;
    supervisor->expected_after = source->show->scenes;
}

static void prepare_next(Supervisor *supervisor, SceneSource *source)
{
    const Show *show = source->show;
    const bool is_expected = supervisor->expected_after == show->scenes;
    if (show->replay || !show_can_prepare(show)) return;
    if (!is_expected && supervisor->playlist.count < 2) {
        show_drop_standby(source->show);
        return;
    }
    const SceneChoice next = is_expected ? supervisor->expected : supervisor_neighbour(supervisor, source, 1);
    const double facts[] = {next.is_entry,         next.index,        (double)show->scenes, show->picture_size[0],
                            show->picture_size[1], show->quality_mode};
    const uint64_t hash = hash_bytes(HASH_START, facts, sizeof facts);
    if (hash == supervisor->prepared_for) return;
    supervisor->prepared_for = hash;
    Preset preset;
    Error told_when_played;
    source_prepare(source, scene_of(supervisor, next, &preset), &told_when_played);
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

static void enable_idle_play(Show *show)
{
    Error ignored;
    if (!options_set_key(show->options, "idle.brushes") && world_written_scene(show->world)->idle.brushes == 0)
        show_apply(show, (Event){.kind = EVENT_SET, .assignment = "idle.brushes=1"}, &ignored);
    if (!options_set_key(show->options, "idle.watch"))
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
        !supervisor_play(supervisor, source, supervisor_neighbour(supervisor, source, 1), NAN, false, &error))
        log_note("a scene of the playlist is left out: %s", error.message);
    if (show->options->kiosk && !show->replay && supervisor->idle_scene != show->scenes) enable_idle_play(show);
    supervisor->idle_scene = show->scenes;
    prepare_next(supervisor, source);
}
