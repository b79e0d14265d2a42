/* An interleaved A/B timing of two pieces of work. They take short turns, so both meet the same drift in the machine's
 * speed. */
#pragma once

#include "core/base/error.h"

typedef struct {
    bool (*run)(void *context, Error *error); /* does the work once, and waits for it */
    void *context;
} Runner;

/* Medians over the turns. */
typedef struct {
    double seconds; /* of the runner's work */
    double ratio;   /* of that time to the rival's */
} Race;

bool race_run(Runner runner, Runner rival, Race *race, Error *error);
