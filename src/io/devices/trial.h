/* Trials of a device in a child process, and the memory of how they ended. */
#pragma once

#include "core/base/text.h"
#include "core/compute/compute.h"

/* The first argument of a child that runs a trial; app/cli/helper.c is its other half. It exits with
 * HELPER_UNDECIDED if the trouble may pass, as when another program holds the GPU's memory. */
#define HELPER_FLAG "--helper"
enum { HELPER_UNDECIDED = 3 };

typedef enum {
    TRIAL_NONE,      /* there has been none */
    TRIAL_UNDECIDED, /* the device does not work now, but may later */
    TRIAL_PASSED,
    TRIAL_FAILED,
} TrialOutcome;

typedef struct {
    TrialOutcome outcome;
    char cause[512]; /* one line; empty if the device has passed */
} Verdict;

/* Runs the self-check, and remembers the verdict. If `lines` is not NULL, it gets the result of each flow and what the
 * driver has printed. */
Verdict trial_self_check(const Device *device, Text *lines);

/* Compiles one program into the cache. Only a failure is remembered. */
Verdict trial_compile(const Compute *compute, const char *path, int dimensions);

/* The verdict on this device, with this driver and these kernels. */
Verdict trial_recall(const Device *device);
