/* Looks after a show that nobody attends: its playlist, its hours, its idle play, and systemd's watchdog. */
#pragma once

#include "app/kiosk/hours.h"
#include "app/kiosk/playlist.h"
#include "app/runtime/scene_source.h"

typedef struct {
    Playlist playlist;
    Hours hours;
    int current;
    double played_seconds; /* for which the current entry has played */
    bool is_closed;
    double last_ping;
    int64_t idle_scene; /* the value of `Show.scenes` when idle play was last enabled */
} Supervisor;

/* Reads --hours and --playlist. Free the supervisor whether this fails or not. */
bool supervisor_open(Supervisor *supervisor, const Options *options, Error *error);
void supervisor_free(Supervisor *supervisor);

/* Tells systemd, if that started the program, that it is ready and still lives. */
void supervisor_ping_watchdog(Supervisor *supervisor);

/* True within the opening hours. Logs each change between open and closed. */
bool supervisor_is_open(Supervisor *supervisor);

/* Advances the playlist, and enables idle play in a kiosk. Call it in each frame that plays, with the wall time since
 * the last. */
void supervisor_update(Supervisor *supervisor, SceneSource *source, double elapsed);

/* Names a scene of the playlist, or a preset if there is no playlist. False past the last one. */
bool supervisor_scene_name(const Supervisor *supervisor, int index, char name[NAME_SIZE]);
/* Names the scene that plays. The name is empty for a scene that is neither a preset nor in the playlist. */
void supervisor_playing(const Supervisor *supervisor, const SceneSource *source, char name[NAME_SIZE]);
bool supervisor_play_next(Supervisor *supervisor, SceneSource *source, double fade_seconds, Error *error);
/* Plays a preset or an entry of the playlist. `name` may come from the network, so it is never used as a path. */
bool supervisor_play(Supervisor *supervisor, SceneSource *source, const char *name, Error *error);
