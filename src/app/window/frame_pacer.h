/* Frame pacing: how many fixed steps each frame takes to keep up with the clock. Under overload the simulation runs in
 * slow motion: no step grows, and missed steps are not made up later. */
#pragma once

#include <stdbool.h>

/* All zeros is a valid start. */
typedef struct {
    double owed_steps;            /* negative while the steps are ahead of the clock */
    bool runs_ahead;              /* set it in slow motion: a step is then taken as soon as its time begins */
    double step_cost, frame_cost; /* wall seconds, smoothed */
} FramePacer;

/* Returns this frame's steps. `elapsed` is the time that has passed on the screen, and `step_seconds` the wall time
 * that one step stands for. */
int frame_pacer_steps(FramePacer *pacer, double elapsed, double step_seconds);
/* Takes in the measured cost of a frame. */
void frame_pacer_measure(FramePacer *pacer, int steps, double stepping_seconds, double frame_seconds);

/* The share of real time that the work would take at one frame in `frame_seconds`; above 1 it cannot keep up. The last
 * three arguments are as measured in one frame. */
double frame_pacer_load(double frame_seconds, double step_seconds, int steps, double stepping_seconds,
                        double other_seconds);

/* True if the program was held up for so long that the input which queued up meanwhile is stale. */
bool frame_pacer_was_stalled(const FramePacer *pacer, double elapsed);
