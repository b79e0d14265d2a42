/* Sound from an input or a file, as signals for drives. */
#pragma once

#include "core/base/text.h"
#include "core/scene/drives.h"

typedef struct Sound Sound;

/* `source` is a file, "auto" for the system's input, or an input's number or a part of its name. An input that is
 * missing is no error: it is taken up when it comes. */
Sound *sound_open(const char *source, Error *error);
void sound_close(Sound *sound);
bool sound_is_file(const Sound *sound);

/* Listens on: to a file up to this time, and to an input up to now. False while there has been nothing to hear. */
bool sound_hear(Sound *sound, double seconds, float levels[SOUND_SIGNALS]);

/* A line for each input. */
void sound_list(Text *lines);
