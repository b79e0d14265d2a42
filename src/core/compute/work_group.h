/* Launches a kernel as a single work-group; see kernels/core/compute/work_group.cl. */
#pragma once

#include "core/compute/program.h"

static inline size_t work_group_size(const Compute *compute)
{
    return compute->lanes > 1 ? 1 : 256;
}

#define LAUNCH_GROUP(compute, program, kernel, ...)                                                                    \
    program_launch_items(program, kernel, work_group_size(compute), work_group_size(compute),                          \
                         (const Argument[]){ARGUMENTS(__VA_ARGS__)}, ARGUMENT_COUNT(__VA_ARGS__))
