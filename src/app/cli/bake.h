/* A bake under way. */
#pragma once

#include "app/runtime/show.h"
#include "io/export/async_writer.h"

typedef struct {
    Show show;
    AsyncWriter writer;
    WriteLock lock; /* on the folder; only the first rank holds it */
    bool fields[FIELD_NAMES], has_mesh;
    BakeStats stats;                 /* so far, for the frame that comes next */
    double wait_seconds, bytes_sent; /* by this rank, in steps */
    double last_checkpoint;          /* wall time */
} Bake;

/* bake_checkpoints.c. Waits for the frames so far, and keeps one older checkpoint beside the new one. */
bool bake_write_checkpoint(Bake *bake, Error *error);
/* Loads the scene as show_load does. With --resume, a preset that has changed gives way to the checkpoint's scene. */
bool bake_load_scene(Bake *bake, const Options *options, Error *error);
/* Reads the newest checkpoint, if there is one, and writes no file. */
bool bake_resume(Bake *bake, Error *error);

/* bake_layers.c. Writes a 3D field of the frame that comes next, for a fluid that MPI ranks share. */
bool bake_write_in_layers(Bake *bake, FieldName name, Error *error);
