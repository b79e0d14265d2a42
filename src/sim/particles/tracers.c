#include "sim/particles/tracers.h"

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "sim/shapes/barriers.h"

enum { ROW_LENGTH = 256 };

static const char source[] = "kernels/sim/particles/tracers.cl";

static Extent extent_of(const Tracers *tracers)
{
    return (Extent){ROW_LENGTH, tracers->plane / ROW_LENGTH, 1};
}

bool tracers_create(Tracers *tracers, Compute *compute, const Scene *scene, Error *error)
{
    const int count = scene->tracers.count;
    *tracers = (Tracers){compute, scene, count, round_up(count, ROW_LENGTH), NULL};
    if (count == 0) return true;
    const size_t bytes = (size_t)tracers->plane * (size_t)(scene->dimensions + 1) * sizeof(float);
    if (!compute_fits(compute, (double)bytes, (double)bytes, "tracers.count", error)) return false;
    tracers->state = compute_buffer(compute, bytes);
    return compute_check(compute, error);
}

void tracers_destroy(Tracers *tracers)
{
    compute_release(tracers->compute, &tracers->state);
}

static void confine_to_liquid(Tracers *tracers, const ParticleFlow *flow, uint32_t rng_seed, bool restarts)
{
    if (!flow->wet) return;
    LAUNCH(program_get(tracers->compute, "kernels/sim/particles/resample.cl", tracers->scene->dimensions),
           "confine_tracers", extent_of(tracers), tracers->state, ROW_LENGTH, tracers->plane, hash_mix(rng_seed),
           flow->wet, flow->velocity.grid, (int)restarts);
}

void tracers_reset(Tracers *tracers, const ParticleFlow *flow)
{
    if (tracers->count == 0) return;
    const uint32_t rng_seed = hash_mix((uint32_t)tracers->scene->domain.seed);
    LAUNCH(program_get(tracers->compute, source, tracers->scene->dimensions), "scatter_tracers", extent_of(tracers),
           tracers->state, ROW_LENGTH, tracers->plane, rng_seed);
    confine_to_liquid(tracers, flow, rng_seed, false);
}

void tracers_step(Tracers *tracers, const ParticleFlow *flow, int64_t step)
{
    if (tracers->count == 0) return;
    const Scene *scene = tracers->scene;
    const uint32_t rng_seed = hash_pair((uint32_t)scene->domain.seed, (uint32_t)step);
    compute_stage(tracers->compute, "tracers");
    Program *program = program_get(tracers->compute, source, scene->dimensions);
    const DeviceField velocity = flow->velocity;
    const float cells_per_speed = (float)(flow->time_step / flow->cell_size);
    const float ageing = (float)(flow->time_step / scene->tracers.lifetime);
    if (flow->shapes->obstacle_count)
        LAUNCH(program, "move_tracers_among_solids", extent_of(tracers), tracers->state, ROW_LENGTH, tracers->plane,
               rng_seed, velocity.buffer, velocity.grid, cells_per_speed, ageing, flow->shapes->store,
               shapes_barriers(flow->shapes), (float)flow->time_step);
    else
        LAUNCH(program, "move_tracers", extent_of(tracers), tracers->state, ROW_LENGTH, tracers->plane, rng_seed,
               velocity.buffer, velocity.grid, cells_per_speed, ageing);
    confine_to_liquid(tracers, flow, rng_seed, true);
}
