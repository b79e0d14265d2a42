/* Signal handling: SIGINT, SIGTERM and SIGHUP set a flag that the program's loops poll. */
#pragma once

#include <stdbool.h>

/* From here on the first signal is only noted. Pressing Ctrl-C again later ends the program at once. */
void interrupt_catch(void);
bool interrupted(void);

/* Ignores SIGXFSZ, so that a file-size limit shows as a failed write, with a message. */
void interrupt_ignore_write_signals(void);

/* SIGUSR1 asks for a checkpoint. The first blocks that signal, and must be called before any thread starts. The second
 * tells whether the signal is pending, and clears it. */
void interrupt_hold_requests(void);
bool interrupt_take_request(void);
