/* Runs work that is usually quick, but takes many seconds the first time, when kernels are compiled. */
#pragma once

#include "core/compute/compute.h"

typedef struct {
    void (*run)(void *context);
    void *context;
} Task;

typedef struct {
    void (*tell)(void *context, const char *progress); /* may be NULL */
    void *context;
} Waiter;

/* Does the work on another thread. If it lasts, says why and how far `compute` has come: to the waiter, several times a
 * second, and on standard error. */
void run_patiently(Task work, const Compute *compute, Waiter waiter);
