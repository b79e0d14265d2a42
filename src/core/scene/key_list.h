/* The syntax of a track's `keys`: "time: value | time: value". */
#pragma once

#include "core/scene/animation_settings.h"

enum { KEY_VALUE_SIZE = 4096 };

/* The values point into the text that was cut. */
typedef struct {
    int count;
    double times[MAX_KEYS];
    const char *values[MAX_KEYS];
    int lengths[MAX_KEYS];
} KeyList;

/* A text may hold bars and colons itself, so "0: Open | 1:30: Lunch" can be read in two ways. Where the values are
 * texts, the times are therefore plain seconds if that reading fits. */
bool key_list_cut(const char *text, bool holds_texts, KeyList *keys, Error *error);

/* As key_list_cut, but takes every time with a unit or in a clock's form for one. */
bool key_list_cut_with_units(const char *text, bool holds_texts, KeyList *keys, Error *error);

/* Whether a time and its colon start this text. */
bool key_list_starts_key(const char *text);

/* Returns `value`. */
const char *key_list_value(const KeyList *keys, int index, char value[KEY_VALUE_SIZE]);
