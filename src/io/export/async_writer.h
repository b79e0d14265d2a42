/* Writes a bake's frames on a thread of its own, so that the solver need not wait. */
#pragma once

#include "io/export/bake_folder.h"
#include "io/system/worker.h"
#include "sim/surface/copy.h"

/* What has no values, or no vertices' memory, is not written. */
typedef struct {
    BakeStats stats;
    Field fields[FIELD_NAMES];
    MeshCopy meshes[SERIES_KINDS];
    double preview_side; /* m; unless 0, the preview is made from the surface */
} BakeFrame;

void bake_frame_free(BakeFrame *frame);

/* Set the first four, and leave the rest zero. */
typedef struct {
    BakeFolder folder;
    MeshFormat format;
    double fps;
    int smoothing;
    Worker worker;
    BakeFrame frame;
    bool is_busy; /* under the lock; the frame is the thread's meanwhile */
} AsyncWriter;

bool async_writer_start(AsyncWriter *writer, Error *error);
/* Takes over the frame and clears it, once the one before is written. Reports an earlier failure. */
bool async_writer_add(AsyncWriter *writer, BakeFrame *frame, Error *error);
/* Waits until all is written. */
bool async_writer_wait(AsyncWriter *writer, Error *error);
void async_writer_stop(AsyncWriter *writer);
