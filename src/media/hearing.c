#include "media/hearing.h"

#include <string.h>

#include "base/numbers.h"

static const double band_tops[] = {150, 600, 2400}; /* Hz */
static const double decibels = 60;
static const double falling = 0.15, remembering = 0.7, between_onsets = 0.1; /* s */
static const double hop_seconds = (double)HEARING_HOP / HEARING_RATE;

bool hearing_open(Hearing *hearing, Error *error)
{
    const float scale = 1;
    *hearing = (Hearing){.since_onset = 1};
    return av_tx_init(&hearing->transform, &hearing->run, AV_TX_FLOAT_FFT, 0, HEARING_WINDOW, &scale, 0) == 0 ||
           OUT_OF_MEMORY(error);
}

void hearing_close(Hearing *hearing)
{
    av_tx_uninit(&hearing->transform);
}

/* An onset is a rise of the compressed spectrum, well above its recent rises. */
static bool is_onset(Hearing *hearing, double flux)
{
    const bool is_new = flux > 2 * hearing->usual_flux + 4 && hearing->since_onset > between_onsets;
    hearing->since_onset = is_new ? 0 : hearing->since_onset + hop_seconds;
    hearing->usual_flux += (flux - hearing->usual_flux) * hop_seconds / remembering;
    return is_new;
}

static void analyse(Hearing *hearing)
{
    _Alignas(64) AVComplexFloat windowed[HEARING_WINDOW], bins[HEARING_WINDOW];
    for (int i = 0; i < HEARING_WINDOW; i++)
        windowed[i] =
            (AVComplexFloat){hearing->samples[i] * (float)(0.5 - 0.5 * cos(2 * M_PI * i / HEARING_WINDOW)), 0};
    hearing->run(hearing->transform, bins, windowed, sizeof *bins);

    /* A sine at full scale has a power of 1. */
    double powers[FROM_ONSET] = {0}, flux = 0;
    for (int bin = 1, band = 0; bin < HEARING_WINDOW / 2; bin++) {
        const float size = hypotf(bins[bin].re, bins[bin].im) * 4 / HEARING_WINDOW, compressed = log1pf(300 * size);
        band += band < COUNT_OF(band_tops) && (double)bin * HEARING_RATE / HEARING_WINDOW > band_tops[band];
        powers[FROM_LEVEL] += size * size / 1.5;
        powers[FROM_BASS + band] += size * size / 1.5;
        flux += fmaxf(compressed - hearing->spectrum[bin], 0);
        hearing->spectrum[bin] = compressed;
    }
    for (int signal = 0; signal < SOUND_SIGNALS; signal++) {
        const double now = signal == FROM_ONSET ? is_onset(hearing, flux)
                                                : clamp(1 + 10 * log10(powers[signal] + 1e-12) / decibels, 0, 1);
        double *level = &hearing->levels[signal];
        *level = fmax(now, *level + (now - *level) * hop_seconds / falling);
    }
}

void hearing_add(Hearing *hearing, const float *samples, int count)
{
    for (int i = 0; i < count; i++) {
        hearing->samples[HEARING_WINDOW - HEARING_HOP + hearing->waiting++] =
            isnan(samples[i]) ? 0 : (float)clamp(samples[i], -4, 4);
        if (hearing->waiting < HEARING_HOP) continue;
        analyse(hearing);
        memmove(hearing->samples, hearing->samples + HEARING_HOP, sizeof(float[HEARING_WINDOW - HEARING_HOP]));
        hearing->waiting = 0;
    }
}
