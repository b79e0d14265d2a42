/* Changes to the scene that plays. Each goes through show_apply, and a refusal changes nothing. */
#pragma once

#include "app/runtime/draft.h"
#include "app/runtime/show.h"
#include "io/audio/midi.h"

/* Sets a key, with `name` and `value` as --set takes them. Keys that must change along with it change too. */
bool edit_key(Show *show, const char *name, const char *value, Error *error);

/* Adds a member with values that have a visible effect, and writes its name to `added`. */
bool edit_add(Show *show, const Section *section, char added[ADDRESS_SIZE], Error *error);
/* Adds keyframes for this key. */
bool edit_animate(Show *show, const char *name, char added[ADDRESS_SIZE], Error *error);
/* Lets this signal drive the key, in place of any that did. */
bool edit_drive(Show *show, const char *name, MidiMessage signal, Error *error);
/* Removes a member, together with its keyframes and drives. */
bool edit_remove(Show *show, const Section *section, int index, Error *error);
/* Swaps a member with the one before it. */
bool edit_raise(Show *show, const Section *section, int index, Error *error);
