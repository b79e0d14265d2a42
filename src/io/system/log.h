/* A rate-limited log on standard error, for what happens while a show runs. It is safe on any thread. */
#pragma once

#include "core/base/error.h"

/* Lines that differ only in their numbers are of one kind. After three of a kind, one comes in ten minutes, with the
 * count of those left out. All kinds together get thirty lines, and then one in ten seconds. */
void log_note(const char *format, ...) PRINTF_LIKE(1);

/* Puts the date and time before each line, unless the lines go to systemd's journal, which has its own. */
void log_with_times(void);
