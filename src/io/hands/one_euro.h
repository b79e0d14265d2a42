/* The One Euro filter (Casiez, Roussel and Vogel 2012): a low-pass filter whose cutoff rises with speed, so that a
 * point at rest does not jitter and a fast one does not lag. */
#pragma once

typedef struct {
    float least_cutoff; /* Hz, at rest */
    float beta;         /* more Hz for each unit of speed. A steady movement lags by less than 1 / (2π beta) */
    float speed_cutoff; /* Hz, of the filter on the velocity */
} OneEuroSettings;

typedef struct {
    float position[2]; /* filtered */
    float sample[2], velocity[2];
    float speed; /* follows the velocity's size up at once, and down slowly */
} OneEuro;

OneEuro one_euro_start(const float sample[2]);

/* `seconds` since the sample before is above 0. */
void one_euro_update(OneEuro *filter, const float sample[2], float seconds, OneEuroSettings settings);
