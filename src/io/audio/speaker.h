/* Plays a tape on the system's sound output, in step with the show's clock. */
#pragma once

#include "io/audio/playhead.h"

/* Zeros are a speaker that has not played yet. It must not move once it has. */
typedef struct {
    uint32_t device; /* SDL's; 0 while there is none */
    double next_try; /* wall time */
    bool is_missing;

    /* SDL's thread uses these, under the device's lock. */
    SoundTape *tape;
    ShowClock clock;
    Playhead head;
} Speaker;

/* Call it in each frame. A missing output is noted once, and opened when it appears. */
void speaker_follow(Speaker *speaker, SoundTape *tape, ShowClock clock);
void speaker_close(Speaker *speaker);
