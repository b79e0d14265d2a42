/* Looks after a show that nobody attends: its playlist, its hours, its idle play, and systemd's watchdog. */
#pragma once

#include "app/kiosk/hours.h"
#include "app/kiosk/playlist.h"
#include "app/runtime/scene_source.h"

/* A scene that a cue may name: an entry of the playlist, or else a preset. */
typedef struct {
    bool is_entry;
    int index;
} SceneChoice;

typedef struct {
    Playlist playlist;
    Hours hours;
    int current;
    double played_seconds; /* for which the current entry has played */
    bool is_closed;
    double last_ping;
    int64_t idle_scene; /* the value of `Show.scenes` when idle play was last enabled */

    SceneChoice expected; /* the scene to make ready, while `Show.scenes` is `expected_after` */
    int64_t expected_after;
    uint64_t prepared_for; /* a hash of what its world was last made for */
    /* The last preset that was asked for and started no world, since it was refused or gave only its look. The next one
     * follows it while `Show.scenes` is `passed_in`. */
    int passed_preset;
    int64_t passed_in;
} Supervisor;

/* Reads --hours and --playlist. Free the supervisor whether this fails or not. */
bool supervisor_open(Supervisor *supervisor, const Options *options, Error *error);
void supervisor_free(Supervisor *supervisor);

/* Tells systemd, if that started the program, that it is ready and still lives. */
void supervisor_ping_watchdog(Supervisor *supervisor);

/* True within the opening hours. Logs each change between open and closed. */
bool supervisor_is_open(Supervisor *supervisor);

/* Advances the playlist, makes its next scene ready, and enables idle play in a kiosk. Call it in each frame that
 * plays, with the wall time since the last. */
void supervisor_update(Supervisor *supervisor, SceneSource *source, double elapsed);

/* Names a scene of the playlist, or a preset if there is no playlist. False past the last one. */
bool supervisor_scene_name(const Supervisor *supervisor, int index, char name[NAME_SIZE]);
/* Names the scene that plays. The name is empty for a scene that is neither a preset nor in the playlist. */
void supervisor_playing(const Supervisor *supervisor, const SceneSource *source, char name[NAME_SIZE]);

/* `name` may come from the network, so it is never used as a path. Numbers count from 1. */
bool supervisor_choose_name(const Supervisor *supervisor, const char *name, SceneChoice *choice, Error *error);
bool supervisor_choose_number(const Supervisor *supervisor, int number, SceneChoice *choice, Error *error);
/* The scene after the one that plays, or with a `step` of -1 the one before. The list goes round. */
SceneChoice supervisor_neighbour(const Supervisor *supervisor, const SceneSource *source, int step);
/* The next whose look suits the fluid that plays. */
bool supervisor_next_look(const Supervisor *supervisor, const SceneSource *source, SceneChoice *choice, Error *error);

bool supervisor_plays(const Supervisor *supervisor, const SceneSource *source, SceneChoice choice);
/* A fade of NaN seconds is the entry's own, or else the usual one. */
bool supervisor_play(Supervisor *supervisor, SceneSource *source, SceneChoice choice, double fade_seconds,
                     bool keeps_fluid, Error *error);

/* Makes this scene ready, in place of the playlist's next, until the scene changes. */
void supervisor_expect(Supervisor *supervisor, const SceneSource *source, SceneChoice choice);
