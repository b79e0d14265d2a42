/* The error and the time of the optical flow, on pairs of pictures whose motion is known. */
#pragma once

#include <stdint.h>

#include "core/compute/compute.h"

typedef struct {
    char name[32];
    double seconds;  /* the best of several runs, each preparing both pictures and measuring */
    double error_px; /* mean distance from the true motion */
} MotionResult;

/* Measures three Middlebury pairs if `data_folder`, which may be NULL, holds optflow/; then a generated pair of
 * 640x480. Returns how many, or 0 on failure. */
int bench_motion(Compute *compute, const char *data_folder, MotionResult results[4], Error *error);

/* The grey, 0 to 255, of an endless cloudy surface with detail from 3 to 48 pixels across. */
double cloud_grey(uint32_t seed, double x, double y);
