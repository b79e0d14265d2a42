#include "app/window/frame_pacer.h"

#include "core/base/assert.h"
#include "core/base/numbers.h"

static const double max_catch_up = 0.1;     /* seconds that one frame may make up for */
static const double stepping_budget = 0.04; /* seconds of a frame that steps may take */
static const double tie_margin = 1e-6; /* keeps rounding errors from deciding a tie, as at half a step in a frame */

int frame_pacer_steps(FramePacer *pacer, double elapsed, double step_seconds)
{
    ASSERT(step_seconds > 0);
    pacer->owed_steps += fmin(elapsed, max_catch_up) / step_seconds;
    /* Rounding, not flooring, keeps a display that runs at the step's own rate at one step in each frame. */
    const double wanted =
        fmax(0, pacer->runs_ahead ? ceil(pacer->owed_steps - tie_margin) : round(pacer->owed_steps + tie_margin));
    pacer->owed_steps -= wanted;
    const double affordable = pacer->step_cost > 0 ? clamp(stepping_budget / pacer->step_cost, 1, 1000) : 1;
    return (int)fmin(wanted, affordable);
}

/* An exponential moving average. A sample is capped at four times the mean, so that one hitch does not slow many
 * frames. */
static void smooth(double *mean, double sample)
{
    *mean = *mean > 0 ? *mean + 0.2 * (fmin(sample, 4 * *mean) - *mean) : sample;
}

void frame_pacer_measure(FramePacer *pacer, int steps, double stepping_seconds, double frame_seconds)
{
    if (steps > 0) smooth(&pacer->step_cost, stepping_seconds / steps);
    smooth(&pacer->frame_cost, frame_seconds);
}

double frame_pacer_load(double frame_seconds, double step_seconds, int steps, double stepping_seconds,
                        double other_seconds)
{
    return stepping_seconds / (steps * step_seconds) + other_seconds / frame_seconds;
}

bool frame_pacer_was_stalled(const FramePacer *pacer, double elapsed)
{
    return elapsed > fmax(0.5, 4 * pacer->frame_cost);
}
