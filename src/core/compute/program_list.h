/* The OpenCL programs that a Compute has built. program.c adds to the list, and compute.c releases it. */
#pragma once

#include <CL/cl.h>
#include <stdbool.h>

#include "core/compute/group_trial.h"

enum { PROGRAM_PATH_SIZE = 128 };

typedef struct {
    char name[64];
    cl_kernel handle;
    int group_size;       /* the usual work-group size for program_launch */
    size_t largest_group; /* the device's limit for this kernel */
    bool has_run;
    GroupTrials *trials; /* NULL if the work-group size is fixed */
} Kernel;

struct Program {
    struct Program *next;
    struct Compute *compute;
    char path[PROGRAM_PATH_SIZE];
    int dimensions;
    cl_program handle;
    Kernel *kernels;
    int kernel_count;
};

void program_list_release(struct Program *first);
