/* Which MIDI controls, notes and program changes give which cues. docs/artists/performing.md gives the file's form. */
#pragma once

#include "app/runtime/performance.h"
#include "io/audio/midi.h"

enum { MAX_MIDI_BINDINGS = 512 };

typedef struct {
    MidiKind kind;
    int number;  /* -1 takes any program */
    int channel; /* 0 takes any */
    Cue cue;
    bool is_down;
    double level; /* of its last message */
} MidiBinding;

/* All zeros is empty. */
typedef struct {
    MidiBinding at[MAX_MIDI_BINDINGS];
    int count;
} MidiMap;

/* A file that is missing holds nothing yet. */
bool midi_map_read(MidiMap *map, const char *path, Error *error);

/* Binds the sender of `message` to the cue, and adds a line to the file unless `path` is NULL. */
bool midi_map_learn(MidiMap *map, MidiMessage message, const char *cue, const char *path, Error *error);

/* False if the message gives no cue. */
bool midi_map_cue(MidiMap *map, MidiMessage message, Cue *cue);
