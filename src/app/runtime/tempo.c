#include "app/runtime/tempo.h"

#include <math.h>
#include <string.h>

static const double longest_tap = 3, shortest_tap = 0.15; /* s between two taps: 20 to 400 beats a minute */
static const double clock_timeout = 1;                    /* s without a pulse, after which the clock has gone */
static const double beats_in_bar = 4;

double tempo_beats(const Tempo *tempo, double now)
{
    return tempo->source == TEMPO_NONE ? NAN : tempo->beats + (now - tempo->time) * tempo->rate;
}

static bool clock_leads(const Tempo *tempo, double now)
{
    return tempo->source == TEMPO_CLOCK && now < tempo->last_pulse + clock_timeout;
}

static double beats_or_zero(const Tempo *tempo, double now)
{
    return tempo->source == TEMPO_NONE ? 0 : tempo_beats(tempo, now);
}

static void anchor(Tempo *tempo, TempoSource source, double now, double beats, double rate)
{
    tempo->source = source;
    tempo->time = now;
    tempo->beats = beats;
    tempo->rate = rate;
}

void tempo_give(Tempo *tempo, double now, double beats_a_minute)
{
    if (clock_leads(tempo, now) || (beats_a_minute == 0 && tempo->source == TEMPO_NONE)) return;
    anchor(tempo, beats_a_minute > 0 ? TEMPO_GIVEN : TEMPO_SOUND, now, beats_or_zero(tempo, now),
           beats_a_minute > 0 ? beats_a_minute / 60 : tempo->rate);
}

/* The slope of the least-squares line through the taps' times, so that no single tap decides. */
static double tap_period(const Tempo *tempo)
{
    double covariance = 0, variance = 0;
    for (int i = 0; i < tempo->tap_count; i++) {
        const double from_middle = i - 0.5 * (tempo->tap_count - 1);
        covariance += from_middle * (tempo->taps[i] - tempo->taps[0]);
        variance += from_middle * from_middle;
    }
    return covariance / variance;
}

void tempo_tap(Tempo *tempo, double now)
{
    const double gap = tempo->tap_count ? now - tempo->taps[tempo->tap_count - 1] : INFINITY;
    if (clock_leads(tempo, now) || gap < shortest_tap) return;
    if (gap > longest_tap || (tempo->tap_count > 1 && fabs(log(gap / tap_period(tempo))) > log(1.5)))
        tempo->tap_count = 0;
    if (tempo->tap_count == MAX_TAPS) memmove(tempo->taps, tempo->taps + 1, --tempo->tap_count * sizeof *tempo->taps);
    tempo->taps[tempo->tap_count++] = now;
    if (tempo->tap_count > 1) {
        anchor(tempo, TEMPO_GIVEN, now, round(tempo->beats) + 1, 1 / tap_period(tempo));
    } else if (tempo->source != TEMPO_NONE) {
        anchor(tempo, TEMPO_GIVEN, now, beats_in_bar * round(tempo_beats(tempo, now) / beats_in_bar), tempo->rate);
    }
}

void tempo_clock_pulse(Tempo *tempo, double now, double stamp)
{
    if (now > tempo->last_pulse + clock_timeout) tempo->pulse_run = 0;
    tempo->last_pulse = now;
    /* The rate is taken over a whole beat, which evens out the jitter of single pulses. */
    const long span = tempo->pulse_run < CLOCK_PULSES ? tempo->pulse_run : CLOCK_PULSES;
    const double seconds = stamp - tempo->pulse_times[(tempo->pulse_run - span) % CLOCK_PULSES];
    tempo->pulse_times[tempo->pulse_run++ % CLOCK_PULSES] = stamp;
    /* Many sequencers send pulses while they stand still. */
    if (tempo->is_stopped) return;
    const double rate = span > 0 && seconds > 0 ? (double)span / CLOCK_PULSES / seconds : tempo->rate;
    anchor(tempo, TEMPO_CLOCK, now, (double)tempo->pulses++ / CLOCK_PULSES, fmin(rate, 1 / shortest_tap));
}

void tempo_clock_start(Tempo *tempo, bool from_the_top)
{
    tempo->is_stopped = false;
    if (from_the_top) tempo->pulses = 0;
}

void tempo_clock_stop(Tempo *tempo, double now)
{
    tempo->is_stopped = true;
    if (tempo->source == TEMPO_CLOCK) anchor(tempo, TEMPO_CLOCK, now, tempo_beats(tempo, now), 0);
}

void tempo_hear(Tempo *tempo, double now, double beats, double beats_a_minute)
{
    if (tempo->source != TEMPO_GIVEN && !clock_leads(tempo, now))
        anchor(tempo, TEMPO_SOUND, now, beats, beats_a_minute / 60);
}
