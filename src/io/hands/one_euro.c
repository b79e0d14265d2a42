#include "io/hands/one_euro.h"

#include <math.h>

#include "core/base/assert.h"

/* A new sample's weight in a first-order low-pass filter: 1 / (1 + tau / dt), with tau = 1 / (2π cutoff). */
static float smoothing_factor(float cutoff, float seconds)
{
    return 1 / (1 + 1 / (2 * (float)M_PI * cutoff * seconds));
}

OneEuro one_euro_start(const float sample[2])
{
    return (OneEuro){{sample[0], sample[1]}, {sample[0], sample[1]}, {0, 0}, 0};
}

void one_euro_update(OneEuro *filter, const float sample[2], float seconds, OneEuroSettings settings)
{
    ASSERT(seconds > 0);
    const float velocity_alpha = smoothing_factor(settings.speed_cutoff, seconds);
    for (int axis = 0; axis < 2; axis++) {
        const float velocity = (sample[axis] - filter->sample[axis]) / seconds;
        filter->velocity[axis] += velocity_alpha * (velocity - filter->velocity[axis]);
        filter->sample[axis] = sample[axis];
    }
    /* Both axes share one speed, or a slanted line would bend. Unlike the paper's, it falls slowly: when a hand waves,
     * the filtered velocity passes zero after each turn, just as the hand is fast again. */
    const float speed = hypotf(filter->velocity[0], filter->velocity[1]);
    filter->speed = fmaxf(speed, filter->speed + velocity_alpha * (speed - filter->speed));
    const float cutoff = settings.least_cutoff + settings.beta * filter->speed;
    const float alpha = smoothing_factor(cutoff, seconds);
    for (int axis = 0; axis < 2; axis++) filter->position[axis] += alpha * (sample[axis] - filter->position[axis]);
}
