/* The yardstick that costs are stated in: one bilinear look-up of 1280x720 RGBA. */
#pragma once

#include "core/compute/compute.h"

typedef struct {
    Compute *compute;
    cl_mem buffers[2];
} Advect;

Advect advect_open(Compute *compute);
void advect_close(Advect *advect);

/* Runs it once and waits, as a Runner does. */
bool advect_run(void *advect, Error *error);
