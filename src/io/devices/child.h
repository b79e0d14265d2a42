/* Runs this program again in a child process, for work in which a driver may crash or hang. */
#pragma once

#include "core/base/error.h"

typedef struct {
    int status;            /* the exit status, or -1 if the child has not exited by itself */
    bool was_stopped;      /* from outside, as by Ctrl-C; that says nothing about the work */
    char *output, *errors; /* what it has printed; never NULL */
    char cause[512];       /* of a failure, in one line: its own message, or how it ended */
} ChildResult;

/* Only `undine` itself calls this. In any other program that links this code, child_run fails. */
void child_allow(void);

/* `words` are the arguments, and end with NULL. The child is killed after `seconds`. Fails only if no child could be
 * started, and then leaves nothing to free. */
bool child_run(const char *const *words, double seconds, ChildResult *result, Error *error);
void child_result_free(ChildResult *result);
