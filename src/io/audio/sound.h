/* A show's sound, from an input or a file: as signals for drives, and in a window also aloud and for recordings. */
#pragma once

#include "core/base/text.h"
#include "core/scene/drives.h"
#include "io/audio/playhead.h"

typedef struct Sound Sound;

/* `source` is a file, "auto" for the system's input, or an input's number or a part of its name. A missing input is
 * no error: it is opened when it appears. */
Sound *sound_open(const char *source, Error *error);
void sound_close(Sound *sound);
bool sound_is_file(const Sound *sound);

/* Analyses a file up to `seconds`, or a live input up to now, and gives the levels. Returns false until there has
 * been any sound data. */
bool sound_analyse(Sound *sound, double seconds, float levels[SOUND_SIGNALS]);

/* From here on, the analysis hears a file's moment `from` at the show's time `at`, and silence before that. */
bool sound_cue(Sound *sound, double from, double at, Error *error);

/* As audio_analysis_beat, for what has been analysed. */
bool sound_beat(const Sound *sound, double *beats, double *beats_a_minute);

/* For a window, in each frame: plays a file aloud by this clock, or takes what has come from an input. NULL is
 * allowed. */
void sound_follow(Sound *sound, ShowClock clock);

/* Fills the tape of a recording whose first sample is at the wall time `start`, up to the wall time `until`, or as far
 * as an input has come. `head` is the recording's own. */
void sound_record(Sound *sound, Playhead *head, SoundTape *tape, double start, double until);

/* A line for each input. */
void sound_list(Text *lines);
