/* Ctrl-C and its kin, turned into a wish that loops can read. */
#pragma once

#include <stdbool.h>

/* From here on the first signal is only noted. Pressing Ctrl-C again later ends the program at once. */
void interrupt_catch(void);
bool interrupted(void);

/* A file-size limit then shows as a failed write, with a message. */
void interrupt_ignore_write_signals(void);

/* SIGUSR1 then asks for a checkpoint. Taking the request forgets it. */
void interrupt_catch_requests(void);
bool interrupt_take_request(void);
