/* What meshes, bodies and control add to a step of 128³ water. Each is raced against the same pool without it. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "app/bench/benchmarks.h"
#include "core/base/embedded.h"
#include "core/base/numbers.h"
#include "io/export/mesh_file.h"
#include "sim/world/world.h"

enum { ALONG = 500, AROUND = 50, WARMING_ROUNDS = 8 };
/* The lattice Boltzmann solver updates its tiles this often, so each round includes one update. */
enum { STEPS_IN_ROUND = 8 };

/* A trefoil knot of 50,000 triangles. */
static bool write_knot(const char *path, Error *error)
{
    Vertex *vertices = calloc(ALONG * AROUND, sizeof *vertices);
    uint32_t(*triangles)[3] = calloc(2 * ALONG * AROUND, sizeof *triangles);
    for (uint32_t i = 0; vertices && triangles && i < ALONG * AROUND; i++) {
        const uint32_t ring = i / AROUND, next = ring * AROUND + (i + 1) % AROUND, count = ALONG * AROUND;
        const double along = 2 * M_PI * ring / ALONG, around = 2 * M_PI * (i % AROUND) / AROUND;
        const double radius = 2 + cos(3 * along) + 0.7 * cos(around);
        vertices[i] = (Vertex){.position = {(float)(radius * cos(2 * along)), (float)(radius * sin(2 * along)),
                                            (float)(sin(3 * along) + 0.7 * sin(around))}};
        const uint32_t pair[6] = {i, (i + AROUND) % count, next, next, (i + AROUND) % count, (next + AROUND) % count};
        for (uint32_t k = 0; k < 6; k++) triangles[2 * i + k / 3][k % 3] = pair[k];
    }
    const Mesh mesh = {vertices, (const uint32_t(*)[3])triangles, ALONG * AROUND, 2 * ALONG * AROUND, false, NULL,
                       NULL};
    const bool good = vertices && triangles ? mesh_write(path, MESH_PLY, &mesh, error) : OUT_OF_MEMORY(error);
    free(vertices);
    free(triangles);
    return good;
}

static bool run_round(void *world, Error *error)
{
    for (int step = 0; step < STEPS_IN_ROUND; step++)
        if (!world_step(world, error)) return false;
    return compute_finish(world_compute(world), error);
}

static World *open_pool(Compute *compute, const char *const *settings, Error *error)
{
    static const char path[] = "assets/benchmarks/pool.ini";
    Overrides overrides = {settings, 0};
    while (settings[overrides.count]) overrides.count++;
    Scene *scene = scene_parse(embedded_text(path), path, overrides, error);
    World *world = scene ? world_create(compute, scene, error) : NULL;
    free(scene);
    for (int round = 0; world && round < WARMING_ROUNDS; round++) {
        if (run_round(world, error)) continue;
        world_destroy(world);
        return NULL;
    }
    return world;
}

static bool race_pool(Report *report, World *plain, const char *name, const char *const *settings, Error *error)
{
    World *world = open_pool(report->compute, settings, error);
    Race race;
    bool good = world && race_run((Runner){run_round, world}, (Runner){run_round, plain}, &race, error);
    if (good) report_add(report, race.seconds / STEPS_IN_ROUND * 1e3, "%s_step_ms", name);
    if (good) report_add(report, 100 * (race.ratio - 1), "%s_added_percent", name);
    if (good && world_scene(world)->control_count)
        report_add(report, world_control_particles(world, 0), "%s_particles", name);
    Compute *compute = report->compute;
    compute->stage_count = 0;
    compute->timing = true;
    good = good && run_round(world, error);
    compute->timing = false;
    for (const Stage *stage = compute->stages; good && stage < compute->stages + compute->stage_count; stage++)
        report_add(report, stage->seconds / STEPS_IN_ROUND * 1e3, "%s_stage_%s_ms", name, stage->name);
    world_destroy(world);
    return good;
}

bool bench_meetings(Report *report, Error *error)
{
    const char *folder = getenv("TMPDIR");
    char path[PATH_SIZE], mesh[PATH_SIZE + 32];
    snprintf(path, sizeof path, "%s/undine-bench-%d.ply", folder ? folder : "/tmp", getpid());
    snprintf(mesh, sizeof mesh, "obstacle.mesh=%s", path);
    static const char fit[] = "obstacle.fit=0.25 0.02 0.25  0.75 0.5 0.75";
    const struct {
        const char *name, *settings[5];
    } cases[] = {
        {"turning_mesh", {mesh, fit, "obstacle.axis=y", "obstacle.spin=180"}},
        {"still_mesh", {mesh, fit}},
        {"floating_mesh", {mesh, fit, "obstacle.density=500"}},
        {"walking_mesh", {"obstacle.mesh=figure", fit}},
        {"control", {"control.sphere=0.5 0.25 0.5  0.157", "control.spacing=1/64"}},
        {"moving_control", {"control.mesh=figure", "control.fit=0 0 0  1 1 1", "control.spacing=1/64"}},
    };
    World *plain = write_knot(path, error) ? open_pool(report->compute, (const char *const[]){NULL}, error) : NULL;
    bool good = plain != NULL;
    for (int i = 0; good && i < COUNT_OF(cases); i++)
        good = race_pool(report, plain, cases[i].name, cases[i].settings, error);
    world_destroy(plain);
    remove(path);
    return good;
}
