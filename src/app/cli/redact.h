/* Takes what is personal out of text that drivers and the system have written. */
#pragma once

#include "core/base/text.h"

/* Appends `text` with a mark in place of: the user's login and full name, the host's name, the home and working
 * folders, any other path that does not belong to the system, and UUIDs. */
void redact(Text *to, const char *text);
