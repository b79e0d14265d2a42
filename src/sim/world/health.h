/* The check for NaN, in two halves, so that the host can queue other work between them and the device never idles. */
#pragma once

#include "core/compute/readback.h"
#include "kernels/sim/faults.h"

typedef struct World World;

/* Belongs to one world. All zeros is a valid start. */
typedef struct {
    cl_mem faults;
    Readback readback;
    int64_t steps;       /* the world's, when the check began */
    bool sea_is_limited; /* as of the last check that has ended */
} HealthCheck;

/* Queues a check of the fluid as it is after all steps so far. It replaces a check that has not ended. */
void health_begin(HealthCheck *check, World *world);
/* Waits for that check only. Fails as world_max_speed would have at its beginning. With no check under way, or after a
 * reset, only a failure of the device counts. */
bool health_end(HealthCheck *check, World *world, Error *error);
void health_release(HealthCheck *check, Compute *compute);
