#include "sim/particles/tracers.h"

#include "core/base/hash.h"
#include "core/base/numbers.h"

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
    tracers_reset(tracers);
    return compute_check(compute, error);
}

void tracers_destroy(Tracers *tracers)
{
    compute_release(tracers->compute, &tracers->state);
}

void tracers_reset(Tracers *tracers)
{
    if (tracers->count == 0) return;
    LAUNCH(program_get(tracers->compute, source, tracers->scene->dimensions), "scatter_tracers", extent_of(tracers),
           tracers->state, ROW_LENGTH, tracers->plane, hash_mix((uint32_t)tracers->scene->domain.seed));
}

void tracers_step(Tracers *tracers, const Smoke *smoke, int64_t step)
{
    if (tracers->count == 0) return;
    const Scene *scene = tracers->scene;
    const double time_step = scene->smoke.time_step;
    compute_stage(tracers->compute, "tracers");
    LAUNCH(program_get(tracers->compute, source, scene->dimensions), "move_tracers", extent_of(tracers), tracers->state,
           ROW_LENGTH, tracers->plane, hash_pair((uint32_t)scene->domain.seed, (uint32_t)step), smoke->velocity,
           smoke->grid, (float)(time_step / scene_cell_size(scene)), (float)(time_step / scene->tracers.lifetime));
    compute_stage(tracers->compute, NULL);
}
