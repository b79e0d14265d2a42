/* Finds the tempo and the beats in an onset envelope, as it comes. The period is the strongest lag of the envelope's
 * autocorrelation, weighted towards 120 beats a minute (Ellis 2007). A comb of that period finds the beats, and a
 * phase-locked loop follows them, so the count never jumps. */
#pragma once

#include <stdbool.h>

enum { BEAT_HISTORY = 768 }; /* values of the envelope; about 9 s at the analysis's rate */

/* All zeros is a valid start. */
typedef struct {
    float envelope[BEAT_HISTORY]; /* the newest is the last */
    long count;                   /* of the values so far */
    double period;                /* in values; 0 until a beat has been found */
    double beats;
    double slip; /* the beats that are added with each value, to catch up with the comb */
    int doubts;  /* the estimates in a row that have found another period */
} BeatTracker;

/* `hop_seconds` is the time from one value to the next. Through silence the count goes on as it was. */
void beat_tracker_add(BeatTracker *tracker, float onset_strength, double hop_seconds);

/* False until a beat has been found. */
bool beat_tracker_read(const BeatTracker *tracker, double hop_seconds, double *beats, double *beats_a_minute);
