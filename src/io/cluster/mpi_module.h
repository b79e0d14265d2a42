/* The interface of the module undine-mpi.so. Only that module links MPI, and it is loaded only under an MPI
 * launcher. */
#pragma once

#include "core/base/communicator.h"

typedef struct {
    /* Initialises MPI and fills in the communicator. Returns false if MPI allows calls only from the main thread. */
    bool (*start)(Communicator *communicator);
    /* A collective call, in which each rank gives its exit status. Finalises MPI, and returns the lowest rank that
     * has failed, or the number of ranks if none has. Returns -1 if not all ranks call it within `timeout` seconds. */
    int (*finish)(int status, double timeout);
    void (*abort)(int status);
} MpiModule;

#define MPI_MODULE_SYMBOL "undine_mpi_module"
