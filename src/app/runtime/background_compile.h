/* Runs work that is usually quick, but takes many seconds the first time, when kernels are compiled. */
#pragma once

#include "core/compute/compute.h"

typedef struct {
    void (*run)(void *context);
    void *context;
} Callback;

typedef struct {
    void (*report)(void *context, const char *progress); /* may be NULL */
    void *context;
} ProgressListener;

/* Runs the work on another thread, and returns when that has ended. If it takes long, the progress of `compute` goes to
 * standard error, and to the listener ten times a second. `compute` is NULL while a device is being tried. */
void background_compile(Callback work, const Compute *compute, ProgressListener listener);
