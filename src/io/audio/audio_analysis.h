/* Audio analysis by a short-time Fourier transform (STFT). It gives the signals that drives take: the overall level,
 * four frequency bands, and onsets. */
#pragma once

#include <libavutil/tx.h>

#include "core/scene/drives.h"
#include "io/audio/beat_tracker.h"

enum { ANALYSIS_RATE = 44100, ANALYSIS_WINDOW = 1024, ANALYSIS_HOP = 512 };

typedef struct {
    AVTXContext *transform;
    av_tx_fn run;
    float samples[ANALYSIS_WINDOW];
    float spectrum[ANALYSIS_WINDOW / 2]; /* the last window's log-compressed magnitudes */
    int waiting;                         /* samples since the last window */
    double mean_flux;                    /* a running mean of the spectral flux */
    double since_onset;                  /* s */
    double levels[SOUND_SIGNALS];        /* from 0 to 1, in the order of From */
    BeatTracker beat;
} AudioAnalysis;

bool audio_analysis_open(AudioAnalysis *analysis, Error *error);
void audio_analysis_close(AudioAnalysis *analysis);

/* Adds mono samples at ANALYSIS_RATE, and updates `levels` once for each ANALYSIS_HOP of them. */
void audio_analysis_add(AudioAnalysis *analysis, const float *samples, int count);

/* The count of beats at the last sample, and their rate. False until a beat has been found. */
bool audio_analysis_beat(const AudioAnalysis *analysis, double *beats, double *beats_a_minute);
