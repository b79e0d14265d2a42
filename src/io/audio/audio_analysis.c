#include "io/audio/audio_analysis.h"

#include <string.h>

#include "core/base/numbers.h"

static const double band_tops[] = {150, 600, 2400}; /* Hz */
static const double dynamic_range = 60;             /* below full scale, at which a level is 0 */
static const double release_time = 0.15, flux_mean_time = 0.7, min_onset_gap = 0.1; /* s */
static const double hop_seconds = (double)ANALYSIS_HOP / ANALYSIS_RATE;

bool audio_analysis_open(AudioAnalysis *analysis, Error *error)
{
    const float scale = 1;
    *analysis = (AudioAnalysis){.since_onset = 1};
    return av_tx_init(&analysis->transform, &analysis->run, AV_TX_FLOAT_FFT, 0, ANALYSIS_WINDOW, &scale, 0) == 0 ||
           OUT_OF_MEMORY(error);
}

void audio_analysis_close(AudioAnalysis *analysis)
{
    av_tx_uninit(&analysis->transform);
}

/* Onset detection with an adaptive threshold on the spectral flux (see Bello et al. 2005), which sums the rises of
 * the log-compressed magnitudes X from one window to the next:
 *
 *     flux = Σ over bins of max(0, log(1 + 300 |X_now|) - log(1 + 300 |X_before|)). */
static bool is_onset(AudioAnalysis *analysis, double flux)
{
    const bool is_new = flux > 2 * analysis->mean_flux + 4 && analysis->since_onset > min_onset_gap;
    analysis->since_onset = is_new ? 0 : analysis->since_onset + hop_seconds;
    analysis->mean_flux += (flux - analysis->mean_flux) * hop_seconds / flux_mean_time;
    return is_new;
}

static void analyse(AudioAnalysis *analysis)
{
    _Alignas(64) AVComplexFloat windowed[ANALYSIS_WINDOW], bins[ANALYSIS_WINDOW];
    for (int i = 0; i < ANALYSIS_WINDOW; i++)
        windowed[i] =
            (AVComplexFloat){analysis->samples[i] * (float)(0.5 - 0.5 * cos(2 * M_PI * i / ANALYSIS_WINDOW)), 0};
    analysis->run(analysis->transform, bins, windowed, sizeof *bins);

    /* The Hann window halves amplitudes, and has a noise bandwidth of 1.5 bins. Both are divided out, so that a
     * full-scale sine has a power of 1. */
    double powers[FROM_ONSET] = {0}, flux = 0;
    for (int bin = 1, band = 0; bin < ANALYSIS_WINDOW / 2; bin++) {
        const float magnitude = hypotf(bins[bin].re, bins[bin].im) * 4 / ANALYSIS_WINDOW,
                    compressed = log1pf(300 * magnitude);
        band += band < COUNT_OF(band_tops) && (double)bin * ANALYSIS_RATE / ANALYSIS_WINDOW > band_tops[band];
        powers[FROM_LEVEL] += magnitude * magnitude / 1.5;
        powers[FROM_BASS + band] += magnitude * magnitude / 1.5;
        flux += fmaxf(compressed - analysis->spectrum[bin], 0);
        analysis->spectrum[bin] = compressed;
    }
    beat_tracker_add(&analysis->beat, (float)flux, hop_seconds);
    for (int signal = 0; signal < SOUND_SIGNALS; signal++) {
        const double now = signal == FROM_ONSET ? is_onset(analysis, flux)
                                                : clamp(1 + 10 * log10(powers[signal] + 1e-12) / dynamic_range, 0, 1);
        double *level = &analysis->levels[signal];
        /* An envelope follower, with instant attack and exponential release. */
        *level = fmax(now, *level + (now - *level) * hop_seconds / release_time);
    }
}

void audio_analysis_add(AudioAnalysis *analysis, const float *samples, int count)
{
    for (int i = 0; i < count; i++) {
        analysis->samples[ANALYSIS_WINDOW - ANALYSIS_HOP + analysis->waiting++] =
            isnan(samples[i]) ? 0 : (float)clamp(samples[i], -4, 4);
        if (analysis->waiting < ANALYSIS_HOP) continue;
        analyse(analysis);
        memmove(analysis->samples, analysis->samples + ANALYSIS_HOP, sizeof(float[ANALYSIS_WINDOW - ANALYSIS_HOP]));
        analysis->waiting = 0;
    }
}

bool audio_analysis_beat(const AudioAnalysis *analysis, double *beats, double *beats_a_minute)
{
    return beat_tracker_read(&analysis->beat, hop_seconds, beats, beats_a_minute);
}
