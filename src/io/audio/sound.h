/* Sound from an input or a file, as signals for drives. */
#pragma once

#include "core/base/text.h"
#include "core/scene/drives.h"

typedef struct Sound Sound;

/* `source` is a file, "auto" for the system's input, or an input's number or a part of its name. A missing input is
 * no error: it is opened when it appears. */
Sound *sound_open(const char *source, Error *error);
void sound_close(Sound *sound);
bool sound_is_file(const Sound *sound);

/* Analyses a file up to `seconds`, or a live input up to now, and gives the levels. Returns false until there has
 * been any sound data. */
bool sound_analyse(Sound *sound, double seconds, float levels[SOUND_SIGNALS]);

/* As audio_analysis_beat, for what has been analysed. */
bool sound_beat(const Sound *sound, double *beats, double *beats_a_minute);

/* A line for each input. */
void sound_list(Text *lines);
