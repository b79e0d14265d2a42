/* Looks after a show that nobody attends: its playlist, its hours, its idle play, and systemd's watchdog. */
#pragma once

#include "app/kiosk/hours.h"
#include "app/kiosk/playlist.h"
#include "app/runtime/source.h"

typedef struct {
    Playlist playlist;
    Hours hours;
    int turn;
    double turn_seconds; /* for which it has played */
    bool is_closed;
    double last_pat;
    int64_t known_scene; /* the last one that was given idle play */
} Supervisor;

/* Free it either way. */
bool supervisor_open(Supervisor *supervisor, const Options *options, Error *error);
void supervisor_free(Supervisor *supervisor);

/* Tells systemd, if that started the program, that it is ready and still lives. */
void supervisor_pat_watchdog(Supervisor *supervisor);

/* Looks at the clock. */
bool supervisor_is_open(Supervisor *supervisor);

/* Call it in each frame that plays, with the wall time since the last. */
void supervisor_tend(Supervisor *supervisor, Source *source, double elapsed);

/* Of the playlist if there is one, else of the presets. False past the last. */
bool supervisor_scene_name(const Supervisor *supervisor, int index, char name[NAME_SIZE]);
/* Empty for a scene that is in neither. */
void supervisor_playing(const Supervisor *supervisor, const Source *source, char name[NAME_SIZE]);
bool supervisor_play_next(Supervisor *supervisor, Source *source, double fade_seconds, Error *error);
/* `name` is only ever compared with those of the playlist and the presets. */
bool supervisor_play(Supervisor *supervisor, Source *source, const char *name, Error *error);
