#include "io/export/async_writer.h"

#include <stdlib.h>

#include "core/base/assert.h"

void bake_frame_free(BakeFrame *frame)
{
    for (FieldName name = 0; name < FIELD_NAMES; name++) free(frame->fields[name].values);
    for (Series series = 0; series < SERIES_KINDS; series++) mesh_copy_free(&frame->meshes[series]);
    *frame = (BakeFrame){0};
}

/* The row in stats.csv is written last, so a frame that has a row has all its files. */
static bool write_frame(const AsyncWriter *writer, BakeFrame *frame, Error *error)
{
    MeshCopy *surface = &frame->meshes[SERIES_SURFACE];
    bool good = !surface->vertices ||
                (mesh_smooth(surface, writer->smoothing, error) &&
                 (frame->preview_side == 0 ||
                  mesh_simplify(&frame->meshes[SERIES_PREVIEW], &surface->mesh, frame->preview_side, error)));
    for (FieldName name = 0; good && name < FIELD_NAMES; name++)
        good = !frame->fields[name].values ||
               bake_folder_add_field(&writer->folder, name, frame->stats.frame, &frame->fields[name], error);
    for (Series series = 0; good && series < SERIES_KINDS; series++)
        good = !frame->meshes[series].vertices ||
               bake_folder_add_mesh(&writer->folder, series, writer->format, &frame->meshes[series].mesh,
                                    (UsdTime){frame->stats.frame, writer->fps}, error);
    return good && bake_folder_add_stats(&writer->folder, &frame->stats, error);
}

static void *write_frames(void *context)
{
    AsyncWriter *writer = context;
    Worker *worker = &writer->worker;
    worker_lock(worker);
    while (writer->is_busy || !worker->stopping) {
        if (!writer->is_busy) {
            worker_wait(worker);
            continue;
        }
        worker_unlock(worker);
        Error error;
        if (!write_frame(writer, &writer->frame, &error)) worker_report(worker, &error);
        bake_frame_free(&writer->frame);
        worker_lock(worker);
        writer->is_busy = false;
        worker_wake(worker);
    }
    worker_unlock(worker);
    return NULL;
}

bool async_writer_start(AsyncWriter *writer, Error *error)
{
    return worker_start(&writer->worker, write_frames, writer, error);
}

bool async_writer_wait(AsyncWriter *writer, Error *error)
{
    worker_lock(&writer->worker);
    while (writer->is_busy) worker_wait(&writer->worker);
    worker_unlock(&writer->worker);
    return !worker_has_failed(&writer->worker, error);
}

bool async_writer_add(AsyncWriter *writer, BakeFrame *frame, Error *error)
{
    if (!async_writer_wait(writer, error)) return false;
    writer->frame = *frame;
    *frame = (BakeFrame){0};
    worker_lock(&writer->worker);
    ASSERT(!writer->is_busy);
    writer->is_busy = true;
    worker_wake(&writer->worker);
    worker_unlock(&writer->worker);
    return true;
}

void async_writer_stop(AsyncWriter *writer)
{
    worker_stop(&writer->worker);
    bake_folder_close(&writer->folder);
}
