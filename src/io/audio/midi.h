/* Controls and notes from a MIDI port that may come and go, through RtMidi. */
#pragma once

#include "core/base/text.h"
#include "core/scene/drives.h"

typedef struct Midi Midi;

typedef struct {
    SignalSource from;
    int number, channel; /* channels count from 1 */
    double level;        /* from 0 to 1 */
} MidiChange;

/* `requested` is "auto" or a part of a port's name. Either may follow "jack:", for JACK in place of ALSA. */
Midi *midi_open(const char *requested, Error *error);
void midi_close(Midi *midi);

/* Takes the next change, or returns false if none waits. RtMidi queues 4096 messages, and reports an overflow on
 * standard error. */
bool midi_next(Midi *midi, MidiChange *change);

/* Appends a line for each of ALSA's ports. */
void midi_list(Text *lines);
