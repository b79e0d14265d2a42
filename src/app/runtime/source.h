/* Where the scene that plays came from: a preset, or a file that is played anew whenever it is saved. */
#pragma once

#include "app/runtime/show.h"

/* Tells one writing of a file from the next. */
typedef struct {
    int64_t inode, size, seconds, nanoseconds;
} Stamp;

typedef struct {
    Show *show;
    char path[PATH_SIZE]; /* empty unless a file plays */
    int preset;           /* -1 unless one plays */
    bool takes_overrides;
    Scene *opened; /* as it was opened or last saved */
    Stamp loaded, seen;
    double next_look; /* wall time */
    Error fault;      /* of the file as it is now; its status is 0 if there is none */
} Source;

/* Call it once the show has loaded its first scene. */
bool source_begin(Source *source, Show *show, Error *error);
void source_end(Source *source);

/* `name` is a preset or a file. The --set flags go along where they fit. A refusal leaves the old scene playing. */
bool source_play(Source *source, const char *name, double fade_seconds, Error *error);

/* Plays a scene that no file or preset holds. */
bool source_play_scene(Source *source, const Scene *scene, double fade_seconds, Error *error);

/* Writes the scene that plays to this file, which becomes the source. */
bool source_save(Source *source, const char *path, Error *error);

/* Call it each frame. True if the file was read again; `fault` then says how that went. */
bool source_watch(Source *source, double now);

/* drops.c. Opens a scene, a picture or a video. */
bool source_take_file(Source *source, const char *path, double fade_seconds, Error *error);
