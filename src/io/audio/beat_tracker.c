#include "io/audio/beat_tracker.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"

enum { ESTIMATE_EVERY = 16, HARMONICS = 4, DOUBTS_TO_SWITCH = 6, SMOOTHING_REACH = 2, MEAN_REACH = 16 };

static const double shortest_period = 0.3, longest_period = 1, likeliest_period = 0.5; /* s */
static const double prior_width = 0.9;                                                 /* octaves */
static const double first_estimate = 2.5;                                              /* s of sound that it needs */
static const double least_clarity = 0.2;  /* the mean autocorrelation at a beat's multiples; noise stays near 0.1 */
static const double least_strength = 0.2; /* the envelope's root mean square; a steady tone stays far below */
static const double lag_step = 0.05;      /* values */
static const double comb_decay = 0.8;     /* the weight of each beat against the one after it */
static const double catch_up = 0.3;       /* of the phase error, between two estimates */

typedef struct {
    double at[BEAT_HISTORY];
    int count;
} Series;

static double read_between(const Series *series, double index)
{
    const int low = (int)index;
    if (index < 0 || low >= series->count) return 0;
    return series->at[low] + (index - low) * (series->at[min_int(low + 1, series->count - 1)] - series->at[low]);
}

/* The envelope by age, newest first. It is blurred, since beats fall between values, and loses its local mean. */
static void condition(const BeatTracker *tracker, Series *series)
{
    series->count = tracker->count < BEAT_HISTORY ? (int)tracker->count : BEAT_HISTORY;
    for (int age = 0; age < series->count; age++) {
        double sums[2] = {0}, weights[2] = {0};
        for (int other = max_int(age - MEAN_REACH, 0); other <= min_int(age + MEAN_REACH, series->count - 1); other++) {
            const double taps[2] = {max_int(SMOOTHING_REACH + 1 - abs(other - age), 0), 1};
            for (int k = 0; k < 2; k++) {
                sums[k] += taps[k] * tracker->envelope[BEAT_HISTORY - 1 - other];
                weights[k] += taps[k];
            }
        }
        series->at[age] = sums[0] / weights[0] - sums[1] / weights[1];
    }
}

/* r(lag) = Σ x(t) x(t + lag) / Σ x(t)², up to half of the series. False if the series is too weak to say. */
static bool autocorrelate(const Series *series, Series *correlation)
{
    correlation->count = series->count / 2;
    double power = 0;
    for (int lag = 0; lag < correlation->count; lag++) {
        double sum = 0;
        for (int age = 0; age + lag < series->count; age++) sum += series->at[age] * series->at[age + lag];
        sum /= series->count - lag;
        if (lag == 0) power = sum;
        if (!(power > least_strength * least_strength)) return false;
        correlation->at[lag] = sum / power;
    }
    return power > 0;
}

static double clarity_of(const Series *correlation, double period)
{
    const int multiples = min_int(HARMONICS, (int)((correlation->count - 1) / period));
    double sum = 0;
    for (int k = 1; k <= multiples; k++) sum += read_between(correlation, k * period);
    return multiples ? sum / multiples : 0;
}

/* 0 if there is no clear beat. */
static double find_period(const Series *correlation, double hop_seconds)
{
    const double shortest = shortest_period / hop_seconds;
    const int candidates = (int)((longest_period - shortest_period) / hop_seconds / lag_step);
    double best = 0, best_score = 0;
    for (int i = 0; i <= candidates; i++) {
        const double period = shortest + i * lag_step;
        const double octaves = log2(period * hop_seconds / likeliest_period) / prior_width;
        const double score = clarity_of(correlation, period) * exp(-octaves * octaves / 2);
        if (score <= best_score) continue;
        best_score = score;
        best = period;
    }
    return best > 0 && clarity_of(correlation, best) > least_clarity ? best : 0;
}

/* The share of a beat that has passed since the last one. */
static double find_phase(const Series *series, double period)
{
    const int candidates = (int)(4 * period);
    double best = 0, best_sum = -INFINITY;
    for (int i = 0; i < candidates; i++) {
        const double phase = (double)i / candidates;
        double sum = 0, weight = 1;
        for (int beat = 0; (beat + 1) * period < series->count; beat++, weight *= comb_decay)
            sum += weight * read_between(series, (beat + phase) * period);
        if (sum <= best_sum) continue;
        best_sum = sum;
        best = phase;
    }
    return best;
}

static void estimate(BeatTracker *tracker, double hop_seconds)
{
    Series series, correlation;
    condition(tracker, &series);
    const double period = autocorrelate(&series, &correlation) ? find_period(&correlation, hop_seconds) : 0;
    tracker->slip = 0;
    if (period == 0) return;
    const bool is_first = tracker->period == 0;
    /* A fill or a break suggests another tempo for a moment. */
    tracker->doubts = !is_first && fabs(period / tracker->period - 1) > 0.04 ? tracker->doubts + 1 : 0;
    if (tracker->doubts > 0 && tracker->doubts < DOUBTS_TO_SWITCH) return;
    tracker->period = period;
    const double phase = find_phase(&series, period);
    if (is_first) tracker->beats = phase;
    tracker->slip = catch_up * remainder(phase - tracker->beats, 1) / ESTIMATE_EVERY;
}

void beat_tracker_add(BeatTracker *tracker, float onset_strength, double hop_seconds)
{
    memmove(tracker->envelope, tracker->envelope + 1, sizeof(float[BEAT_HISTORY - 1]));
    tracker->envelope[BEAT_HISTORY - 1] = onset_strength;
    if (tracker->period > 0) tracker->beats += 1 / tracker->period + tracker->slip;
    if (++tracker->count % ESTIMATE_EVERY == 0 && (double)tracker->count * hop_seconds >= first_estimate)
        estimate(tracker, hop_seconds);
}

bool beat_tracker_read(const BeatTracker *tracker, double hop_seconds, double *beats, double *beats_a_minute)
{
    if (tracker->period == 0) return false;
    /* An onset is strongest in the window that has it in its middle, which ends one hop later. */
    *beats = tracker->beats + 1 / tracker->period;
    *beats_a_minute = 60 / (tracker->period * hop_seconds);
    return true;
}
