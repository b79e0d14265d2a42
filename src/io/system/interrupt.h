/* Signal handling: SIGINT, SIGTERM and SIGHUP set a flag that the program's loops poll. */
#pragma once

#include <stdbool.h>

/* From here on the first signal is only noted. Pressing Ctrl-C again later ends the program at once. */
void interrupt_catch(void);
bool interrupted(void);

/* Ignores SIGXFSZ, so that a file-size limit shows as a failed write, with a message. */
void interrupt_ignore_write_signals(void);

/* SIGUSR1 then asks for a checkpoint. interrupt_take_request returns the request and clears it. */
void interrupt_catch_requests(void);
bool interrupt_take_request(void);
