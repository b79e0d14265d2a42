/* Launches for lists, whose kernels do not use `lanes`. */
#pragma once

#include "core/base/numbers.h"
#include "core/compute/program.h"

enum { EACH_GROUP = 64 };

/* Gives each of `count` things a work item. The last group is filled up, so the kernel must test its global id. */
#define LAUNCH_EACH(program, kernel, count, ...)                                                                       \
    program_launch_items(program, kernel, (size_t)round_up(max_int(count, 1), EACH_GROUP), EACH_GROUP,                 \
                         (const Argument[]){ARGUMENTS(__VA_ARGS__)}, ARGUMENT_COUNT(__VA_ARGS__))
