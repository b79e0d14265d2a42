/* From samples to what drives take: a level, four bands, and onsets. */
#pragma once

#include <libavutil/tx.h>

#include "core/scene/drives.h"

enum { ANALYSIS_RATE = 44100, ANALYSIS_WINDOW = 1024, ANALYSIS_HOP = 512 };

typedef struct {
    AVTXContext *transform;
    av_tx_fn run;
    float samples[ANALYSIS_WINDOW], spectrum[ANALYSIS_WINDOW / 2];
    int waiting;
    double usual_flux, since_onset;
    double levels[SOUND_SIGNALS]; /* from 0 to 1, in the order of From */
} AudioAnalysis;

bool audio_analysis_open(AudioAnalysis *analysis, Error *error);
void audio_analysis_close(AudioAnalysis *analysis);

/* One channel, at ANALYSIS_RATE. */
void audio_analysis_add(AudioAnalysis *analysis, const float *samples, int count);
