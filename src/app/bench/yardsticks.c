#include "app/bench/yardsticks.h"

#include <math.h>

#include "core/base/clock.h"
#include "core/compute/program.h"

enum { BUFFER_BYTES = 256 << 20, ROUNDS = 8, LAUNCHES = 10, CUBE_SIDE = 128 };
enum { SQUARE_SIDE = 960 }; /* as many cells as 1280x720 */

static void launch(Compute *compute, cl_mem buffers[2], const char *kernel, size_t items, size_t group, int side)
{
    program_launch_items(program_get(compute, "kernels/app/bench/yardsticks.cl", 0), kernel, items, group,
                         (const Argument[]){ARGUMENTS(buffers[0], buffers[1], side)}, 3);
    swap_buffers(&buffers[0], &buffers[1]);
}

static double best_seconds(Compute *compute, cl_mem buffers[2], const char *kernel, size_t items, size_t group,
                           int side)
{
    compute_clear(compute, buffers[0]);
    compute_clear(compute, buffers[1]);
    double best = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        const double start = clock_seconds();
        for (int i = 0; i < LAUNCHES; i++) launch(compute, buffers, kernel, items, group, side);
        compute_wait(compute, kernel);
        best = fmin(best, (clock_seconds() - start) / LAUNCHES);
    }
    return best;
}

bool bench_yardsticks(Report *report, Error *error)
{
    Compute *compute = report->compute;
    if (!compute_fits(compute, 2.0 * BUFFER_BYTES, BUFFER_BYTES, "the benchmark", error)) return false;
    cl_mem buffers[2] = {compute_buffer(compute, BUFFER_BYTES), compute_buffer(compute, BUFFER_BYTES)};
    const size_t cells = (size_t)CUBE_SIDE * CUBE_SIDE * CUBE_SIDE;
    const double copy = best_seconds(compute, buffers, "copy", BUFFER_BYTES / 64, 256, 0);
    const double lattice = best_seconds(compute, buffers, "dense_lbm", cells, 256, CUBE_SIDE);
    const double advect = best_seconds(compute, buffers, "advect", SQUARE_SIDE, 16, SQUARE_SIDE);
    compute_release(compute, &buffers[0]);
    compute_release(compute, &buffers[1]);
    if (!compute_finish(compute, error)) return false;
    report_add(report, 2.0 * BUFFER_BYTES / copy / 1e9, "copy_gb_s");
    report_add(report, (double)cells / lattice / 1e6, "dense_lbm_mlups");
    report_add(report, advect * 1e3, "advect_720p_ms");
    return true;
}

Advect advect_open(Compute *compute)
{
    const size_t bytes = sizeof(float[SQUARE_SIDE][SQUARE_SIDE][4]);
    return (Advect){compute, {compute_buffer(compute, bytes), compute_buffer(compute, bytes)}};
}

void advect_close(Advect *advect)
{
    compute_release(advect->compute, &advect->buffers[0]);
    compute_release(advect->compute, &advect->buffers[1]);
}

bool advect_run(void *advect, Error *error)
{
    Advect *own = advect;
    launch(own->compute, own->buffers, "advect", SQUARE_SIDE, 16, SQUARE_SIDE);
    return compute_finish(own->compute, error);
}

bool report_cost(Report *report, const char *name, Runner runner, Error *error)
{
    Advect advect = advect_open(report->compute);
    Race race;
    const bool good = race_run(runner, (Runner){advect_run, &advect}, &race, error);
    advect_close(&advect);
    if (good) report_add(report, race.seconds * 1e3, "%s_ms", name);
    if (good) report_add(report, race.ratio, "%s_advects", name);
    return good;
}
