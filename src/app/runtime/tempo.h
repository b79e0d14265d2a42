/* The show's count of beats. It follows a MIDI clock while that ticks, else taps or a given tempo, else the sound.
 * Times are seconds on any one clock. */
#pragma once

#include <stdbool.h>

enum { MAX_TAPS = 8, CLOCK_PULSES = 24 }; /* MIDI sends 24 pulses in a beat */

typedef enum { TEMPO_NONE, TEMPO_SOUND, TEMPO_GIVEN, TEMPO_CLOCK } TempoSource;

/* beats(t) = beats + (t - time) × rate. All zeros has no tempo yet. */
typedef struct {
    TempoSource source;
    double time, beats;
    double rate; /* beats a second */
    double taps[MAX_TAPS];
    int tap_count;
    /* The pulses of the MIDI clock since its start, and its own times of the last beat's worth of them. */
    long pulses, pulse_run;
    double pulse_times[CLOCK_PULSES], last_pulse;
    bool is_stopped;
} Tempo;

/* NaN until there is a tempo. */
double tempo_beats(const Tempo *tempo, double now);

/* Keeps the count, and goes on at this many beats a minute. 0 lets the sound lead again. */
void tempo_give(Tempo *tempo, double now, double beats_a_minute);
/* Each tap falls on a beat, and the first of a run on the start of a bar of four. */
void tempo_tap(Tempo *tempo, double now);

/* `stamp` is the pulse's time by the MIDI port's clock, which is finer than a frame. */
void tempo_clock_pulse(Tempo *tempo, double now, double stamp);
/* A start also makes the next pulse beat 0. */
void tempo_clock_start(Tempo *tempo, bool from_the_top);
void tempo_clock_stop(Tempo *tempo, double now);

/* What has been found in the sound. It counts only while nothing else leads. */
void tempo_hear(Tempo *tempo, double now, double beats, double beats_a_minute);
