/* What changes while `render` runs: a playlist's scenes, and the place in the sound that the drives hear. */
#pragma once

#include "app/cli/film_plan.h"
#include "app/kiosk/playlist.h"
#include "app/runtime/scene_source.h"

/* Zeros are a start without a playlist. */
typedef struct {
    Playlist playlist;
    SceneSource source;
    int64_t changes;    /* of scene so far */
    double scene_start; /* the show's time at which the entry that plays was due */
} FilmCues;

double film_cues_playlist_seconds(const FilmCues *cues);

/* Call it once the show is built. */
bool film_cues_begin(FilmCues *cues, Show *show, const FilmPlan *plan, Error *error);
/* Call it before each frame is simulated, in the run-up too. */
bool film_cues_apply(FilmCues *cues, const FilmPlan *plan, int64_t frame, Error *error);
void film_cues_free(FilmCues *cues);
