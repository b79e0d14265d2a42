/* Looks after a show that nobody attends: its playlist, its hours, its idle play, and systemd's watchdog. */
#pragma once

#include "kiosk/hours.h"
#include "kiosk/playlist.h"
#include "show/source.h"

typedef struct {
    Playlist playlist;
    Hours hours;
    int turn;
    double turn_seconds; /* for which it has played */
    bool is_closed;
    double last_pat;
    int64_t known_scene; /* the last one that was given idle play */
} Keeper;

/* Free it either way. */
bool keeper_open(Keeper *keeper, const Options *options, Error *error);
void keeper_free(Keeper *keeper);

/* Tells systemd, if that started the program, that it is ready and still lives. */
void keeper_pat_watchdog(Keeper *keeper);

/* Looks at the clock. */
bool keeper_is_open(Keeper *keeper);

/* Call it in each frame that plays, with the wall time since the last. */
void keeper_tend(Keeper *keeper, Source *source, double elapsed);

/* Of the playlist if there is one, else of the presets. False past the last. */
bool keeper_scene_name(const Keeper *keeper, int index, char name[NAME_SIZE]);
/* Empty for a scene that is in neither. */
void keeper_playing(const Keeper *keeper, const Source *source, char name[NAME_SIZE]);
bool keeper_play_next(Keeper *keeper, Source *source, double fade_seconds, Error *error);
/* `name` is only ever compared with those of the playlist and the presets. */
bool keeper_play(Keeper *keeper, Source *source, const char *name, Error *error);
