/* Writes a bake's frames on a thread of its own, so that the solver need not wait for the disk. No frame is dropped. */
#pragma once

#include "io/export/bake_folder.h"
#include "io/system/worker.h"
#include "sim/surface/copy.h"

/* One frame's output. A field whose `values` is NULL, or a mesh whose `vertices` is NULL, is not written. */
typedef struct {
    BakeStats stats;
    Field fields[FIELD_NAMES];
    MeshCopy meshes[SERIES_KINDS];
    double preview_side; /* the cell size in m for simplifying the surface into the preview, or 0 */
} BakeFrame;

void bake_frame_free(BakeFrame *frame);

/* Set `folder`, `format`, `fps` and `smoothing`, and leave the rest zero. */
typedef struct {
    BakeFolder folder;
    MeshFormat format;
    double fps;
    int smoothing;
    Worker worker;
    BakeFrame frame;
    bool is_busy; /* under the lock; while it is set, `frame` belongs to the thread */
} AsyncWriter;

bool async_writer_start(AsyncWriter *writer, Error *error);
/* Waits until the previous frame is written, then takes ownership of `frame` and zeroes it. Reports an earlier
 * failure. */
bool async_writer_add(AsyncWriter *writer, BakeFrame *frame, Error *error);
/* Waits until all is written. */
bool async_writer_wait(AsyncWriter *writer, Error *error);
void async_writer_stop(AsyncWriter *writer);
