#include "kiosk/keeper.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "base/clock.h"
#include "base/spelling.h"
#include "scene/presets.h"
#include "service/log.h"

static const double visit_seconds = 5; /* after their last move, for which a visitor keeps the scene */

bool keeper_open(Keeper *keeper, const Options *options, Error *error)
{
    keeper->known_scene = -1;
    if (options->kiosk) log_with_times();
    return (!options->hours || hours_parse(options->hours, &keeper->hours, error)) &&
           (!options->playlist || playlist_read(&keeper->playlist, options->playlist, error));
}

void keeper_free(Keeper *keeper)
{
    playlist_free(&keeper->playlist);
    if (keeper->last_pat > 0) sd_notify(false, "STOPPING=1");
}

void keeper_pat_watchdog(Keeper *keeper)
{
    if (clock_seconds() < keeper->last_pat + 0.5) return;
    sd_notify(false, keeper->last_pat > 0 ? "WATCHDOG=1" : "READY=1");
    keeper->last_pat = clock_seconds();
}

bool keeper_is_open(Keeper *keeper)
{
    const time_t now = time(NULL);
    const bool is_open = hours_are_open(&keeper->hours, localtime_r(&now, &(struct tm){0}));
    if (is_open == keeper->is_closed)
        log_note(is_open ? "the opening hours begin" : "outside the opening hours; the screen stays dark");
    keeper->is_closed = !is_open;
    return is_open;
}

static bool play_turn(Keeper *keeper, Source *source, int turn, double fade_seconds, Error *error)
{
    keeper->turn = turn;
    keeper->turn_seconds = 0;
    return source_play(source, keeper->playlist.turns[turn].scene, fade_seconds, error);
}

bool keeper_play_next(Keeper *keeper, Source *source, double fade_seconds, Error *error)
{
    if (keeper->playlist.count)
        return play_turn(keeper, source, (keeper->turn + 1) % keeper->playlist.count, fade_seconds, error);
    Preset preset;
    if (!preset_at(++source->preset, &preset)) preset_at(source->preset = 0, &preset);
    return source_play(source, preset.name, fade_seconds, error);
}

bool keeper_play(Keeper *keeper, Source *source, const char *name, Error *error)
{
    Preset preset;
    for (int turn = 0; turn < keeper->playlist.count; turn++)
        if (same_word(name, keeper->playlist.turns[turn].name))
            return play_turn(keeper, source, turn, CROSS_FADE_SECONDS, error);
    if (!preset_at(preset_find(name), &preset))
        return REFUSE(error, "\"%.60s\" is neither a preset nor in the playlist", name);
    keeper->turn_seconds = 0;
    return source_play(source, preset.name, CROSS_FADE_SECONDS, error);
}

bool keeper_scene_name(const Keeper *keeper, int index, char name[NAME_SIZE])
{
    Preset preset;
    const Playlist *playlist = &keeper->playlist;
    if (playlist->count ? index < 0 || index >= playlist->count : !preset_at(index, &preset)) return false;
    memcpy(name, playlist->count ? playlist->turns[index].name : preset.name, NAME_SIZE);
    return true;
}

void keeper_playing(const Keeper *keeper, const Source *source, char name[NAME_SIZE])
{
    Preset preset;
    const Turn *turn = &keeper->playlist.turns[keeper->turn];
    snprintf(name, NAME_SIZE, "%s",
             preset_at(source->preset, &preset)                      ? preset.name
             : turn->scene && strcmp(turn->scene, source->path) == 0 ? turn->name
                                                                     : "");
}

static bool is_set(const Options *options, const char *name)
{
    for (int i = 0; i < options->setting_count; i++)
        if (strncasecmp(options->settings[i], name, strlen(name)) == 0) return true;
    return false;
}

static void give_idle_play(Show *show)
{
    Error ignored;
    if (!is_set(show->options, "idle.brushes") && show->world->written.idle.brushes == 0)
        show_apply(show, (Event){.kind = EVENT_SET, .assignment = "idle.brushes=1"}, &ignored);
    if (!is_set(show->options, "idle.watch"))
        show_apply(show, (Event){.kind = EVENT_SET, .assignment = "idle.watch=on"}, &ignored);
}

void keeper_tend(Keeper *keeper, Source *source, double elapsed)
{
    Show *show = source->show;
    const World *world = show->world;
    keeper->turn_seconds += fmin(elapsed, 1);
    const bool sees_all = world->mirror.pictures_seen > 0 && !world->scene.idle.watch;
    const bool has_visitor =
        !sees_all && world_time(world) - world->last_stirred < visit_seconds * world->scene.domain.time_scale;
    Error error;
    if (keeper->playlist.count &&
        keeper->turn_seconds > keeper->playlist.turns[keeper->turn].seconds * (has_visitor ? 2 : 1) &&
        !keeper_play_next(keeper, source, CROSS_FADE_SECONDS, &error))
        log_note("a scene of the playlist is left out: %s", error.message);
    if (show->options->kiosk && !show->replay && keeper->known_scene != show->scenes) give_idle_play(show);
    keeper->known_scene = show->scenes;
}
