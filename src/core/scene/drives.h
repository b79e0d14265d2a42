/* Live parameters that follow sound, MIDI, a camera, a tempo or an oscillator. */
#pragma once

#include "core/scene/entries.h"

enum { SOUND_SIGNALS = FROM_CONTROL, MIDI_CHANNELS = 16, MIDI_NUMBERS = 128 };
enum { SIGNALS = SOUND_SIGNALS + 2 * MIDI_NUMBERS * (1 + MIDI_CHANNELS) };

/* The latest value of each signal, from 0 to 1. A struct of zeros has received nothing. */
typedef struct {
    float values[SIGNALS];
    bool is_heard[SIGNALS];
    /* The world measures these from the camera, so they have no signal number. They are valid once `has_camera` is
     * set. */
    float presence, nearness, motion;
    bool has_camera;
    /* What the waves follow. The show gives the beats before each step, so no checkpoint holds them. */
    double time, beats;
    bool has_tempo;
} Signals;

/* The index of a signal in Signals. MIDI channels count from 1, and channel 0 holds the latest value from any
 * channel. Saved input stores these indices, so they must not change. */
static inline int signal_of(SignalSource from, int number, int channel)
{
    return from < FROM_CONTROL ? (int)from
                               : SOUND_SIGNALS + MIDI_NUMBERS * (2 * channel + (from == FROM_NOTE)) + number;
}

void signals_receive(Signals *signals, int signal, double value);

/* Refuses drives that name no live parameter, or hold a value that it cannot take. */
bool drives_resolve(Scene *scene, const Entries *entries, Error *error);
bool drive_check(const Scene *scene, const Drive *drive, Error *error);
void drives_apply(Scene *scene, const Signals *signals);

/* Whether the drive's signal has arrived, so that it acts. */
bool drive_acts(const Drive *drive, const Signals *signals);
bool drives_follow_tempo(const Scene *scene);

/* The drive that sets the field of the scene to which `value` points, or NULL. */
const Drive *drives_driver(const Scene *scene, const void *value);
