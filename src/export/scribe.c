#include "export/scribe.h"

#include <stdlib.h>

void bake_frame_free(BakeFrame *frame)
{
    for (FieldName name = 0; name < FIELD_NAMES; name++) free(frame->fields[name].values);
    for (Series series = 0; series < SERIES_KINDS; series++) mesh_copy_free(&frame->meshes[series]);
    *frame = (BakeFrame){0};
}

/* The row comes last, so it vouches for the frame's files. */
static bool write_frame(const Scribe *scribe, BakeFrame *frame, Error *error)
{
    MeshCopy *surface = &frame->meshes[SERIES_SURFACE];
    bool good = !surface->vertices ||
                (mesh_smooth(surface, scribe->smoothing, error) &&
                 (frame->preview_side == 0 ||
                  mesh_simplify(&frame->meshes[SERIES_PREVIEW], &surface->mesh, frame->preview_side, error)));
    for (FieldName name = 0; good && name < FIELD_NAMES; name++)
        good = !frame->fields[name].values ||
               bake_folder_add_field(&scribe->folder, name, frame->stats.frame, &frame->fields[name], error);
    for (Series series = 0; good && series < SERIES_KINDS; series++)
        good = !frame->meshes[series].vertices ||
               bake_folder_add_mesh(&scribe->folder, series, scribe->format, &frame->meshes[series].mesh,
                                    (UsdTime){frame->stats.frame, scribe->fps}, error);
    return good && bake_folder_add_stats(&scribe->folder, &frame->stats, error);
}

static void *write_frames(void *context)
{
    Scribe *scribe = context;
    Worker *worker = &scribe->worker;
    worker_lock(worker);
    while (scribe->is_busy || !worker->stopping) {
        if (!scribe->is_busy) {
            worker_wait(worker);
            continue;
        }
        worker_unlock(worker);
        Error error;
        if (!write_frame(scribe, &scribe->frame, &error)) worker_report(worker, &error);
        bake_frame_free(&scribe->frame);
        worker_lock(worker);
        scribe->is_busy = false;
        worker_wake(worker);
    }
    worker_unlock(worker);
    return NULL;
}

bool scribe_start(Scribe *scribe, Error *error)
{
    return worker_start(&scribe->worker, write_frames, scribe, error);
}

bool scribe_wait(Scribe *scribe, Error *error)
{
    worker_lock(&scribe->worker);
    while (scribe->is_busy) worker_wait(&scribe->worker);
    worker_unlock(&scribe->worker);
    return !worker_troubled(&scribe->worker, error);
}

bool scribe_add(Scribe *scribe, BakeFrame *frame, Error *error)
{
    if (!scribe_wait(scribe, error)) return false;
    scribe->frame = *frame;
    *frame = (BakeFrame){0};
    worker_lock(&scribe->worker);
    scribe->is_busy = true;
    worker_wake(&scribe->worker);
    worker_unlock(&scribe->worker);
    return true;
}

void scribe_stop(Scribe *scribe)
{
    worker_stop(&scribe->worker);
    bake_folder_close(&scribe->folder);
}
