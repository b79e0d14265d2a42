/* Changes to the scene that plays. Each goes through show_apply, and a refusal changes nothing. */
#pragma once

#include "app/runtime/draft.h"
#include "app/runtime/show.h"
#include "io/audio/midi.h"

/* Plays `wanted`. The fluid is kept if only live keys differ, or fixed ones that are automatic both in `wanted` and in
 * `before`, which is the scene that it was made from. */
bool edit_follow(Show *show, const Scene *wanted, const Scene *before, Error *error);

/* `name` and `value` are as after --set. Keys that must change along with this one do so. */
bool edit_key(Show *show, const char *name, const char *value, Error *error);

/* Adds a member that can be seen at once, and gives its address. */
bool edit_add(Show *show, const Section *section, char added[ADDRESS_SIZE], Error *error);
/* Adds keyframes for this key. */
bool edit_animate(Show *show, const char *name, char added[ADDRESS_SIZE], Error *error);
/* Lets this signal drive the key, in place of any that did. */
bool edit_drive(Show *show, const char *name, MidiChange signal, Error *error);
/* The member's keyframes and drives go with it. */
bool edit_remove(Show *show, const Section *section, int index, Error *error);
/* Swaps a member with the one before it. */
bool edit_raise(Show *show, const Section *section, int index, Error *error);
