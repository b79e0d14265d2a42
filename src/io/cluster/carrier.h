/* What the module undine-mpi.so gives. It alone links MPI, and is loaded only under mpirun. */
#pragma once

#include "core/base/communicator.h"

typedef struct {
    /* Fills in the ranks and the three functions. False if only the first thread may call them. */
    bool (*start)(Communicator *communicator);
    /* Each rank gives its exit status, or 0. Gives the lowest rank that has failed, or the team's size if none has, and
     * ends MPI; or -1 if not all have come within `patience` seconds. */
    int (*finish)(int status, double patience);
    void (*abort)(int status);
} Carrier;

#define CARRIER_SYMBOL "undine_carrier"
