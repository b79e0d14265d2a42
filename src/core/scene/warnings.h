/* Warns of text that loads, but is probably read as something other than its author meant. Such text cannot be refused
 * or read anew, since a released file keeps its meaning. */
#pragma once

#include "core/scene/entries.h"

/* `scene` was built from these entries. Appends a line for each doubtful one: its place, how it is read, and what to
 * write instead. */
void entries_warn(const Entries *entries, const Scene *scene, Text *warnings);
