/* Controls, notes, program changes and the clock from a MIDI port that may come and go, through RtMidi. */
#pragma once

#include "core/base/text.h"
#include "core/scene/drives.h"

typedef struct Midi Midi;

typedef enum { MIDI_CONTROL, MIDI_NOTE, MIDI_PROGRAM, MIDI_PULSE, MIDI_START, MIDI_CONTINUE, MIDI_STOP } MidiKind;

typedef struct {
    MidiKind kind;
    int number, channel; /* channels count from 1; the clock's messages have neither */
    double level;        /* from 0 to 1 */
    double stamp;        /* s, by the port's own clock */
} MidiMessage;

/* For a control or a note. */
static inline SignalSource midi_source(MidiMessage message)
{
    return message.kind == MIDI_NOTE ? FROM_NOTE : FROM_CONTROL;
}

/* `requested` is "auto" or a part of a port's name. Either may follow "jack:", for JACK in place of ALSA. */
Midi *midi_open(const char *requested, Error *error);
void midi_close(Midi *midi);

/* Takes the next message, or returns false if none waits. RtMidi queues 4096 messages, and reports an overflow on
 * standard error. */
bool midi_next(Midi *midi, MidiMessage *message);

/* Appends a line for each of ALSA's ports. */
void midi_list(Text *lines);
