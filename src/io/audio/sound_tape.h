/* The last seconds of a sound, which one thread writes and another reads by position. */
#pragma once

#include <stdbool.h>

#include "core/base/error.h"
#include "io/video/soundtrack.h"

enum { TAPE_SAMPLES = 20 * SOUND_RATE };

typedef struct SoundTape SoundTape;

SoundTape *sound_tape_create(Error *error);
void sound_tape_destroy(SoundTape *tape);

/* The position after the last sample. */
int64_t sound_tape_end(SoundTape *tape);
/* With NULL for `samples`, appends silence. */
void sound_tape_append(SoundTape *tape, const StereoSample *samples, int64_t count);
/* What the tape does not hold, yet or any more, is silence. */
void sound_tape_read(SoundTape *tape, int64_t first, StereoSample *samples, int count);

/* The tape as a recording's sound. Its reader waits a moment for samples that are still to come. */
Soundtrack sound_tape_soundtrack(SoundTape *tape);
