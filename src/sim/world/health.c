#include "sim/world/health.h"

#include <math.h>

#include "core/base/communicator.h"
#include "sim/world/state.h"

void health_begin(HealthCheck *check, World *world)
{
    Compute *compute = world->compute;
    Fluid *fluid = world->fluid;
    if (!check->faults) check->faults = compute_raw_buffer(compute, sizeof(int[FAULTS]));
    compute_clear(compute, check->faults);
    if (fluid->type->flag_faults) {
        fluid->type->flag_faults(fluid, check->faults);
    } else {
        FluidStats stats = {0};
        fluid->type->measure(fluid, STAT_MAX_SPEED, &stats);
        const int faults[FAULTS] = {[FAULT_NOT_FINITE] = isnan(stats.values[STAT_MAX_SPEED])};
        compute_write(compute, check->faults, 0, sizeof faults, faults);
    }
    check->steps = world->steps;
    readback_start(&check->readback, compute, check->faults, sizeof(int[FAULTS]));
}

bool health_end(HealthCheck *check, World *world, Error *error)
{
    int faults[FAULTS] = {0};
    if (world->steps < check->steps) readback_discard(&check->readback);
    if (readback_finish(&check->readback, world->compute, faults)) {
        communicator_merge(world->scene->communicator, faults, sizeof faults, MERGE_BITS);
        check->sea_is_limited = faults[FAULT_SEA_LIMITED];
    }
    return world_check_speed(world, faults[FAULT_NOT_FINITE] ? NAN : 0, error);
}

void health_release(HealthCheck *check, Compute *compute)
{
    readback_cancel(&check->readback);
    compute_release(compute, &check->faults);
}
