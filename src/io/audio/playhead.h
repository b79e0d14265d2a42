/* Reads a tape along a clock that may pause, without a click where the sound starts, stops or jumps. */
#pragma once

#include "io/audio/drift.h"
#include "io/audio/sound_tape.h"

enum { PLAYHEAD_BLOCK = 512 };

/* The show's time: `seconds` at the wall time `at`, and on from there unless it is paused. */
typedef struct {
    double seconds, at;
    bool is_running;
} ShowClock;

/* Zeros are a valid start. */
typedef struct {
    int64_t position; /* of the next sample on the tape */
    float gain;
    Drift drift;
} Playhead;

/* Gives up to PLAYHEAD_BLOCK samples, of which the first is to be heard at the wall time `when`. */
void playhead_read(Playhead *head, SoundTape *tape, ShowClock clock, double when, StereoSample *samples, int count);
