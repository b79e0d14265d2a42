/* Bringing together what each rank's kernels have written into its own copy of a buffer. Alone, these do nothing. */
#pragma once

#include "core/base/communicator.h"
#include "core/compute/compute.h"

/* The first `bytes` of it, a multiple of 4, were zeros before. It waits for the device. */
void merge_buffer(Communicator *communicator, Compute *compute, cl_mem buffer, size_t bytes, Merging merging);

/* For a buffer that was the same on all ranks, and of which each word is changed by one at most. */
typedef struct {
    Communicator *communicator;
    Compute *compute;
    cl_mem buffer;
    size_t bytes;
    uint32_t *before;
} Changes;

Changes changes_begin(Communicator *communicator, Compute *compute, cl_mem buffer, size_t bytes);
void changes_merge(Changes changes);
