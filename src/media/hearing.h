/* From samples to what drives take: a level, four bands, and onsets. */
#pragma once

#include <libavutil/tx.h>

#include "scene/drives.h"

enum { HEARING_RATE = 44100, HEARING_WINDOW = 1024, HEARING_HOP = 512 };

typedef struct {
    AVTXContext *transform;
    av_tx_fn run;
    float samples[HEARING_WINDOW], spectrum[HEARING_WINDOW / 2];
    int waiting;
    double usual_flux, since_onset;
    double levels[SOUND_SIGNALS]; /* from 0 to 1, in the order of From */
} Hearing;

bool hearing_open(Hearing *hearing, Error *error);
void hearing_close(Hearing *hearing);

/* One channel, at HEARING_RATE. */
void hearing_add(Hearing *hearing, const float *samples, int count);
