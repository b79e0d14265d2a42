/* Controls and notes from a MIDI port that may come and go, through RtMidi. */
#pragma once

#include "core/base/text.h"
#include "core/scene/scene.h"

typedef struct Midi Midi;

typedef struct {
    From from;
    int number, channel; /* the second counts from 1 */
    double level;        /* from 0 to 1 */
} MidiChange;

/* `wish` is "auto" or a part of a port's name. Either may follow "jack:", for JACK in place of ALSA. */
Midi *midi_open(const char *wish, Error *error);
void midi_close(Midi *midi);

/* False once nothing more waits. */
bool midi_next(Midi *midi, MidiChange *change);

/* A line for each of ALSA's ports. */
void midi_list(Text *lines);
