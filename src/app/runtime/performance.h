/* What a performer controls beyond the scene. All of it outlasts a change of scene. */
#pragma once

#include "app/runtime/cue.h"
#include "app/runtime/options.h"
#include "app/runtime/snapshot.h"
#include "app/runtime/tempo.h"

enum { CUE_TEXT_SIZE = 128 };

/* Live parameters on their way to a snapshot's values. The three lists name the same parameters in the same order. */
typedef struct {
    Snapshot from, to;
    Snapshot last; /* as the morph has left them; one that differs was set by somebody else, and is let go */
    double progress, seconds;
    int64_t scenes; /* the morph ends when `Show.scenes` is no longer this */
} Morph;

typedef struct {
    double now; /* the wall time of this frame; in a film, the seconds shown */
    double fade_seconds;
    double master, master_rate; /* where the fader is to go, and how far it may move in a second */
    double fader;               /* where it has got to */
    bool is_blacked_out, is_paused;
    Tempo tempo;
    Snapshot snapshots[MAX_SNAPSHOTS];
    Morph morph;
    CueQueue cues;
    char midi_learn_cue[CUE_TEXT_SIZE]; /* the cue that the next MIDI control is to give, as cue_parse reads it */
} Performance;

/* Reads --fade, --tempo and --snapshots. Free the performance whether this fails or not. */
bool performance_begin(Performance *performance, const Options *options, Error *error);
void performance_free(Performance *performance);
void morph_free(Morph *morph);

/* Carries the cue out if it acts at once, and else queues it for app/kiosk/cue_runner.h. */
bool performance_cue(Performance *performance, Cue cue, Error *error);

/* Moves the clock and the master fader on. */
void performance_advance(Performance *performance, double now);

/* What the picture's encoded values are to be multiplied by. */
double performance_level(const Performance *performance);

/* The seconds of a fade that asks for `seconds`, or with NaN for the usual length. A pause would halt it, so it cuts.
 */
double performance_fade_seconds(const Performance *performance, double seconds);
