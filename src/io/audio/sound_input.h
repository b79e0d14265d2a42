/* A live sound input, by SDL. A missing one is no error: it is opened when it appears. */
#pragma once

#include "core/base/text.h"
#include "io/audio/drift.h"
#include "io/audio/sound_tape.h"

/* Zeros but for `requested` are a valid start. */
typedef struct {
    char requested[256]; /* "auto", or an input's number or a part of its name */
    uint32_t device;     /* SDL's; 0 while there is none */
    double next_try, last_received;
    bool is_missing, has_received;
    Drift drift;
} SoundInput;

/* Appends what has come since the last call, so that the tape's sample i is what was heard i / SOUND_RATE seconds
 * after the wall time `origin`. Where nothing came, that is silence. */
void sound_input_poll(SoundInput *input, SoundTape *tape, double origin);
void sound_input_close(SoundInput *input);

/* A line for each input. */
void sound_input_list(Text *lines);
