/* The program as one of several ranks. */
#pragma once

#include "core/base/communicator.h"
#include "core/base/error.h"

/* Gives NULL unless an MPI launcher has started several. From here on only the first rank's messages are seen. */
bool cluster_join(Communicator **communicator, Error *error);

/* The OpenCL device for this rank: one of its own, where the host has several GPUs. */
int cluster_device(const Communicator *communicator);

/* Gives whether this rank is to tell its failure. If the others go on without it, it tells it here and ends the job. */
bool cluster_leave(const Error *error);
