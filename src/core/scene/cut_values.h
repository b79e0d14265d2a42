/* Finds values that a ; or a # has cut short, by what the comment after them looks like. */
#pragma once

#include "core/scene/entries.h"
#include "core/scene/sections.h"

/* `parameter` is that whose values the entry gives: for a drive's ends, the driven one. Returns true if the value was
 * probably cut, and `doubt` then gives the right spelling. */
bool value_is_cut(const Entries *entries, const SceneEntry *entry, const Parameter *parameter, int dimensions,
                  Error *doubt);

/* The same for the keyframes of `parameter`. Also finds keys of texts that a semicolon or a comma separates. */
bool keys_are_cut(const SceneEntry *entry, const Parameter *parameter, int dimensions, Error *doubt);
