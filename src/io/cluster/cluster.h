/* Running the program as one of several MPI ranks. */
#pragma once

#include "core/base/communicator.h"
#include "core/base/error.h"

/* Sets `*communicator` to NULL unless an MPI launcher has started several ranks. From here on, only rank 0's output
 * is shown. */
bool cluster_join(Communicator **communicator, Error *error);

/* Ends this rank's part in the job, and returns whether this rank should print its error. If it has failed alone, it
 * prints the error here and aborts the job. */
bool cluster_leave(const Error *error);
