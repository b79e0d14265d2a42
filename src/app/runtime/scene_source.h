/* Where the scene that plays came from: a preset, or a file that is reloaded whenever it is saved. */
#pragma once

#include "app/runtime/show.h"

/* Changes whenever a file is written or replaced. */
typedef struct {
    int64_t inode, size, seconds, nanoseconds;
} FileStamp;

typedef struct {
    Show *show;
    uint32_t kiosk_seed;  /* drawn once in a run */
    char path[PATH_SIZE]; /* empty unless a file plays */
    int preset;           /* the preset's index; -1 unless a preset plays */
    bool takes_overrides;
    Scene *opened; /* as it was opened or last saved */
    FileStamp loaded, seen;
    double next_poll; /* wall time */
    Error fault;      /* why the file does not load; its status is 0 if it does */
} SceneSource;

/* Call it once the show has loaded its first scene. */
bool source_begin(SceneSource *source, Show *show, Error *error);
void source_end(SceneSource *source);

/* `name` is a preset or a file. The --set flags apply, unless that scene refuses them. A refusal leaves the old scene
 * playing. */
bool source_play(SceneSource *source, const char *name, double fade_seconds, Error *error);

/* The same, but the fluid is kept. A gas goes on in the new scene. Any other fluid stays in its own, which takes the
 * new one's colours, light and materials. */
bool source_play_look(SceneSource *source, const char *name, double fade_seconds, Error *error);
/* Whether that scene has a fluid of the kind that plays, and needs a camera only if this one does. */
bool source_look_suits(const SceneSource *source, const char *name);

/* Starts making that scene's world, so that source_play finds it ready. Call it only if show_can_prepare. */
bool source_prepare(SceneSource *source, const char *name, Error *error);

/* Plays a scene that no file or preset holds. */
bool source_play_scene(SceneSource *source, const Scene *scene, double fade_seconds, Error *error);

/* Writes the scene that plays to this file, which becomes the source. */
bool source_save(SceneSource *source, const char *path, Error *error);

/* Reloads the file if it has changed. Call it in each frame. True if the file was read; `fault` then says how that
 * went. */
bool source_watch(SceneSource *source, double now);
