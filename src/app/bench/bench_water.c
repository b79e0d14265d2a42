/* The water's speed and memory, on the scenes of assets/benchmarks. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "app/bench/benchmarks.h"
#include "core/base/clock.h"
#include "core/base/embedded.h"
#include "core/base/numbers.h"
#include "io/export/mesh_file.h"
#include "sim/world/world.h"

/* Mantaflow took 27 s for a simulated second of the dam where the dense yardstick was 183 million cells a second. */
static const double mantaflow_dense_cells = 27 * 183e6;

typedef struct {
    const char *scene;
    const char *settings[4];
    double seconds;
    double calm_speed; /* m/s; unless 0, the run ends once the water has been slower than this for half a second */
    bool writes_meshes;
} WaterRun;

typedef struct {
    double wall_seconds, seconds, least_time_step;
    int64_t steps, liquid_updates;
    size_t peak_bytes;
} WaterResult;

static bool write_mesh(World *world, Error *error)
{
    const char *folder = getenv("TMPDIR");
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s/undine-bench-%d.ply", folder ? folder : "/tmp", getpid());
    const Mesh *mesh = world_extract_surface(world, error);
    const bool written = mesh && mesh_write(path, MESH_PLY, mesh, error);
    remove(path);
    return written;
}

static bool step_to(World *world, double time, WaterResult *result, Error *error)
{
    const Compute *compute = world_compute(world);
    while (world_time(world) + world_time_step(world) / 2 < time) {
        if (!world_step(world, error)) return false;
        if (compute->held_bytes > result->peak_bytes) result->peak_bytes = compute->held_bytes;
        result->least_time_step = fmin(result->least_time_step, world_time_step(world));
    }
    return true;
}

static bool run_world(World *world, const WaterRun *run, WaterResult *result, Error *error)
{
    const double start = clock_seconds();
    double last_moving = 0, max_speed, bulk_speed, updates;
    result->least_time_step = world_time_step(world);
    for (int frame = 1; world_time(world) < run->seconds - world_time_step(world); frame++) {
        if (!step_to(world, fmin(frame / 30.0, run->seconds), result, error) ||
            !world_max_speed(world, &max_speed, error) || (run->writes_meshes && !write_mesh(world, error)) ||
            !world_measure(world, "bulk_speed", &bulk_speed, error))
            return false;
        if (bulk_speed >= run->calm_speed) last_moving = world_time(world);
        if (world_time(world) > last_moving + 0.5) break;
    }
    result->wall_seconds = clock_seconds() - start;
    result->seconds = world_time(world);
    result->steps = world_steps(world);
    if (!world_measure(world, "liquid_updates", &updates, error)) return false;
    result->liquid_updates = llround(updates);
    return world_within_budget(world, error);
}

static bool time_run(Compute *compute, WaterRun run, WaterResult *result, Error *error)
{
    Overrides overrides = {run.settings, 0};
    while (overrides.count < COUNT_OF(run.settings) && run.settings[overrides.count]) overrides.count++;
    char path[64];
    snprintf(path, sizeof path, "assets/benchmarks/%s.ini", run.scene);
    Scene *scene = scene_parse(embedded_text(path), path, overrides, error);
    World *world = scene ? world_create(compute, scene, error) : NULL;

    *result = (WaterResult){0};
    const bool good = world && world_warm_up(world, false, error) &&
                      (!run.writes_meshes || world_extract_surface(world, error)) &&
                      run_world(world, &run, result, error);

    world_destroy(world);
    free(scene);
    return good;
}

static bool report_dam(Report *report, int cells, double seconds, double *rate, Error *error)
{
    char setting[32];
    snprintf(setting, sizeof setting, "domain.cells=%d", cells);
    WaterResult result;
    if (!time_run(report->compute, (WaterRun){"dam", {setting}, .seconds = seconds}, &result, error)) return false;
    *rate = (double)result.liquid_updates / result.wall_seconds / 1e6;
    report_add(report, *rate, "dam_%d_mlups", cells);
    report_add(report, 100 * *rate / report_value(report, "dense_lbm_mlups"), "dam_%d_percent_of_dense", cells);
    return true;
}

bool bench_dam(Report *report, Error *error)
{
    double rate;
    WaterResult meshed;
    if (!report_dam(report, 64, 1, &rate, error) ||
        !time_run(report->compute, (WaterRun){"dam", .seconds = 1, .writes_meshes = true}, &meshed, error))
        return false;
    report_add(report, meshed.wall_seconds, "dam_64_with_meshes_s");
    report_add(report, mantaflow_dense_cells / (1e6 * report_value(report, "dense_lbm_mlups")) / meshed.wall_seconds,
               "dam_64_times_scaled_mantaflow");
    return report_dam(report, 128, 0.4, &rate, error);
}

/* Only the first 0.05 s of each dam is timed, since a longer run at 256 cells would take many minutes. */
bool bench_large_dam(Report *report, Error *error)
{
    double rates[2];
    for (int large = 0; large < 2; large++) {
        WaterResult result;
        const WaterRun run = {"dam", {large ? "domain.cells=256" : "domain.cells=128"}, .seconds = 0.05};
        if (!time_run(report->compute, run, &result, error)) return false;
        rates[large] = (double)result.liquid_updates / result.wall_seconds / 1e6;
    }
    report_add(report, rates[1], "dam_256_mlups");
    report_add(report, 100 * rates[1] / rates[0], "dam_256_percent_of_128");
    return true;
}

bool bench_drops(Report *report, Error *error)
{
    WaterResult small, large, narrow, wide;
    /* In 0.33 s the drop falls and spreads, but meets no side wall of the narrow domain. */
    const WaterRun ten_times = {
        "drop", {"domain.size=10 1 10", "domain.cells=1280", "fill.drop.sphere=5 0.5 5 0.15"}, .seconds = 0.33};
    if (!time_run(report->compute, (WaterRun){"drop", .seconds = 1}, &small, error) ||
        !time_run(report->compute, (WaterRun){"drop", {"fill.drop.sphere=0.5 0.5 0.5 0.25"}, .seconds = 1}, &large,
                  error) ||
        !time_run(report->compute, (WaterRun){"drop", .seconds = 0.33}, &narrow, error) ||
        !time_run(report->compute, ten_times, &wide, error))
        return false;
    report_add(report, (double)small.peak_bytes / 1e6, "drop_radius_15_peak_mb");
    report_add(report, (double)large.peak_bytes / 1e6, "drop_radius_25_peak_mb");
    report_add(report, (double)wide.peak_bytes / (double)narrow.peak_bytes, "drop_ten_times_wide_memory_ratio");
    report_add(report, wide.wall_seconds / narrow.wall_seconds, "drop_ten_times_wide_time_ratio");
    return true;
}

static bool report_levels(Report *report, const char *scene, const char *cells, double seconds, Error *error)
{
    WaterResult one, three;
    if (!time_run(report->compute, (WaterRun){scene, {cells}, .seconds = seconds}, &one, error) ||
        !time_run(report->compute, (WaterRun){scene, {cells, "water.levels=3"}, .seconds = seconds}, &three, error))
        return false;
    report_add(report, three.wall_seconds, "%s_on_three_levels_s", scene);
    report_add(report, one.wall_seconds / three.wall_seconds, "%s_times_faster", scene);
    report_add(report, (double)three.peak_bytes / (double)one.peak_bytes, "%s_memory_ratio", scene);
    return true;
}

/* In 0.05 s the drop sinks halfway into the pool. Without coarser levels even that takes minutes. */
bool bench_levels(Report *report, Error *error)
{
    return report_levels(report, "deep-drop", "domain.cells=256", 0.05, error) &&
           report_levels(report, "dam", "domain.cells=128", 0.4, error);
}

bool bench_settling(Report *report, Error *error)
{
    WaterResult result;
    /* The water counts as calm at a twentieth of the speed at which the drop lands. */
    if (!time_run(report->compute, (WaterRun){"settle", .seconds = 30, .calm_speed = 0.18}, &result, error))
        return false;
    report_add(report, result.seconds, "settle_simulated_s");
    report_add(report, (double)result.steps, "settle_steps");
    report_add(report, (double)result.steps * result.least_time_step / result.seconds, "settle_share_of_fixed_steps");
    return true;
}
