/* The [keyframes] and [drive] sections, which change one live parameter each while a scene runs. */
#pragma once

#include "core/base/parameter.h"

enum { MAX_TRACKS = 64, MAX_KEYS = 128, ADDRESS_SIZE = 160 };

/* The longest key is a gradient of 16 stops, each of four numbers with all 17 digits and an exponent. */
enum { KEYS_SIZE = MAX_KEYS * 1700 };

typedef enum { EASING_LINEAR, EASING_SMOOTH, EASING_IN, EASING_OUT, EASING_HOLD } Easing;
typedef enum { LOOP_ONCE, LOOP_REPEAT, LOOP_BOUNCE } Loop;

/* The keyframes of one parameter. `keys` comes last, since a copy of a scene leaves out its unused part. */
typedef struct {
    char name[NAME_SIZE];
    int easing, loop;
    char parameter[ADDRESS_SIZE], keys[KEYS_SIZE];
} Track;

/* The signals that a drive can follow. */
typedef enum {
    FROM_LEVEL, /* measures of a sound */
    FROM_BASS,
    FROM_LOW,
    FROM_HIGH,
    FROM_TREBLE,
    FROM_ONSET,
    FROM_CONTROL, /* MIDI; a control and a note take a number and a channel */
    FROM_NOTE,
    FROM_PRESENCE, /* measures of a camera's visitors */
    FROM_NEARNESS,
    FROM_MOTION,
    FROM_TEMPO, /* waves: in step with the beats, and with a period in seconds */
    FROM_OSCILLATOR
} SignalSource;

typedef enum { WAVE_PULSE, WAVE_SINE, WAVE_TRIANGLE, WAVE_SAW, WAVE_SQUARE, WAVE_NOISE } Wave;

/* One parameter that follows a signal. */
typedef struct {
    char name[NAME_SIZE];
    int from, number, channel, wave;
    double beats, period, phase;
    Numbers range;
    char parameter[ADDRESS_SIZE], low[TEXT_SIZE], high[TEXT_SIZE];
} Drive;
