/* Runs work that is usually quick, but takes many seconds the first time, when kernels are compiled. */
#pragma once

typedef struct {
    void (*run)(void *context);
    void *context;
} Task;

/* Does the work on another thread. If it lasts, says why on standard error, and from then on does `meanwhile`, if that
 * has a function, several times a second. */
void run_patiently(Task work, Task meanwhile);

#define PATIENCE_NOTICE "Compiling the fluid for this computer. Only the first start takes this long."
