/* Decides how many steps a frame gets. Under overload simulated time slows; no step grows, and no debt builds up. */
#pragma once

#include <stdbool.h>

/* All zeros is a valid start. */
typedef struct {
    double owed_steps;
    double step_cost, frame_cost; /* wall seconds, smoothed */
} Pacer;

/* `elapsed` is the wall time since the last call, and `step_seconds` the time that a step stands for when shown. */
int pacer_steps(Pacer *pacer, double elapsed, double step_seconds);
void pacer_learn(Pacer *pacer, int steps, double stepping_seconds, double frame_seconds);

/* What a frame of `frame_seconds` would cost in real time, over those seconds. The rest is as measured in one frame. */
double pacer_load(double frame_seconds, double step_seconds, int steps, double stepping_seconds, double other_seconds);

/* True if the program was held up for so long that the input which waited is stale. */
bool pacer_was_stalled(const Pacer *pacer, double elapsed);
