/* A rate-limited log on standard error, for what happens while a show runs. It is safe on any thread. */
#pragma once

#include "core/base/text.h"

/* Lines that differ only in their numbers are of one kind. After three of a kind, one comes in ten minutes, with the
 * count of those left out. All kinds together get thirty lines, and then one in ten seconds. */
void log_note(const char *format, ...) PRINTF_LIKE(1);

/* Prints each line of `warnings` that this process has not printed before, and frees them. They are not limited. */
void log_warnings(Text *warnings);

/* Prints no warnings from here on. This is for all MPI ranks but the first, which read the same files. */
void log_without_warnings(void);

/* Puts the date and time before each line, unless the lines go to systemd's journal, which has its own. */
void log_with_times(void);
