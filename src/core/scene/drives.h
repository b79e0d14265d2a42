/* Live parameters that follow sound, MIDI or a camera. */
#pragma once

#include "core/scene/entries.h"

enum { SOUND_SIGNALS = FROM_CONTROL, MIDI_CHANNELS = 16, MIDI_NUMBERS = 128 };
enum { SIGNALS = SOUND_SIGNALS + 2 * MIDI_NUMBERS * (1 + MIDI_CHANNELS) };

/* From 0 to 1. All zeros has heard nothing. */
typedef struct {
    float values[SIGNALS];
    bool is_heard[SIGNALS];
    /* The world measures these itself, so they have no numbers. They count once it has seen a picture. */
    float presence, nearness, motion;
    bool has_camera;
} Signals;

/* Channels count from 1, and 0 stands for whichever spoke last. Saved input holds these numbers. */
static inline int signal_of(From from, int number, int channel)
{
    return from < FROM_CONTROL ? (int)from
                               : SOUND_SIGNALS + MIDI_NUMBERS * (2 * channel + (from == FROM_NOTE)) + number;
}

void signals_hear(Signals *signals, int signal, double value);

/* Refuses drives that name no live parameter, or hold a value that it cannot take. */
bool drives_resolve(Scene *scene, const Entries *entries, Error *error);
void drives_apply(Scene *scene, const Signals *signals);

/* The drive that sets this value, which is a field of the scene; or NULL. */
const Drive *drives_driver(const Scene *scene, const void *value);
