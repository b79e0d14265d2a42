/* Which device a run takes. It is the best one that has not failed a trial. A device is tried only while a worse one is
 * left to take its place, so a computer with a single device pays nothing. */
#pragma once

#include "core/compute/compute.h"

/* `local_rank` is 0, or this process's rank among the MPI ranks of its host, which spread over equal GPUs. A first
 * start on a GPU waits here for its self-check. */
bool choice_make(const DrawingGpu *drawing, int local_rank, int *number, Error *error);

/* If this is the chosen device, and another is left, its programs are compiled in a child process from here on. A
 * failure there is remembered against the device. */
void choice_guard(Compute *compute);

/* Whether such a failure has happened since the last choice, so that the command should start again on the next
 * device. */
bool choice_wants_restart(void);
/* The same, but true only once for each failure. Each rules a device out, so the starts are finite. */
bool choice_take_restart(void);

/* From here on a restart would do harm, as by writing over a recording. */
void choice_forbid_restart(void);
