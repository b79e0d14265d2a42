/* All-reduces of device buffers, which combine what each rank has written to its own copy. With a single process
 * they do nothing. */
#pragma once

#include "core/base/communicator.h"
#include "core/compute/compute.h"

/* Reduces the first `bytes`, a multiple of 4, which were zeros before the ranks wrote to them. Waits for the device. */
void merge_buffer(Communicator *communicator, Compute *compute, cl_mem buffer, size_t bytes, Merging merging);
/* Gives every rank the root's first `bytes`. */
void broadcast_buffer(Communicator *communicator, Compute *compute, cl_mem buffer, size_t bytes);

/* Merges the changes to a buffer that was equal on all ranks at changes_begin. At most one rank may change each
 * word. */
typedef struct {
    Communicator *communicator;
    Compute *compute;
    cl_mem buffer;
    size_t bytes;
    uint32_t *before;
} Changes;

Changes changes_begin(Communicator *communicator, Compute *compute, cl_mem buffer, size_t bytes);
void changes_merge(Changes changes);
