/* What writing meshes adds to a bake. Two dams take turns, a frame each, so both meet the same noise. */
#include <stdlib.h>
#include <unistd.h>

#include "app/bench/benchmarks.h"
#include "core/base/clock.h"
#include "core/base/embedded.h"
#include "io/export/async_writer.h"
#include "sim/api/handles.h"

enum { FPS = 24, FRAMES = 10 };

/* The frame before is written while this one is solved, as in a bake. */
static bool time_frame(undine_world *world, AsyncWriter *writer, int number, double *seconds, Error *error)
{
    *seconds -= clock_seconds();
    undine_mesh *mesh = NULL;
    bool good = !writer || CALL(error, undine_world_mesh, world, "surface", &mesh);
    if (mesh) {
        BakeFrame frame = {.meshes[SERIES_SURFACE] = mesh->copy};
        mesh->copy = (MeshCopy){0};
        good = async_writer_add(writer, &frame, error);
        bake_frame_free(&frame);
        undine_mesh_destroy(&mesh);
    }
    good = good && CALL(error, undine_world_run, world, (double)number / FPS, NULL, NULL) &&
           (!writer || async_writer_wait(writer, error));
    *seconds += clock_seconds();
    return good;
}

static bool race_format(Report *report, undine_world *const worlds[2], const char *folder, MeshFormat format,
                        Error *error)
{
    AsyncWriter writer = {.folder.stats_file = -1, .format = format, .fps = FPS};
    double seconds[2] = {0}, warming = 0;
    bool good = bake_folder_open(&writer.folder, folder, true, 0, error) && async_writer_start(&writer, error) &&
                time_frame(worlds[1], &writer, 0, &warming, error);
    for (int turn = 0; good && turn < 2 * FRAMES; turn++)
        good = time_frame(worlds[turn % 2], turn % 2 ? &writer : NULL, 1 + turn / 2, &seconds[turn % 2], error);
    async_writer_stop(&writer);
    if (good) report_add(report, 100 * (seconds[1] / seconds[0] - 1), "%s_adds_percent", mesh_format_name(format));
    return good && CALL(error, undine_world_reset, worlds[0]) && CALL(error, undine_world_reset, worlds[1]);
}

bool bench_exports(Report *report, Error *error)
{
    const char *path = "assets/benchmarks/dam.ini", *temporary = getenv("TMPDIR");
    Scene *dam = scene_parse(embedded_text(path), path, (Overrides){(const char *[]){"domain.cells=128"}, 1}, error);
    undine_scene scene = {.resolved = dam, .quality = quality_at(RUNG_MEDIUM)};
    undine_world *worlds[2] = {0};
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s/undine-bench-%d", temporary ? temporary : "/tmp", getpid());
    bool good = dam != NULL;
    for (int i = 0; good && i < 2; i++)
        good = CALL(error, undine_world_open, &worlds[i], &scene, device_handle(report->compute)) &&
               CALL(error, undine_world_prepare, worlds[i], false);
    good = good && race_format(report, worlds, folder, MESH_PLY, error) &&
           race_format(report, worlds, folder, MESH_USD, error);
    bake_folder_remove(folder);
    for (int i = 0; i < 2; i++) undine_world_destroy(&worlds[i]);
    free(dam);
    return good;
}
