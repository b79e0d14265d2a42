/* The folder that a bake writes: a file for each field, mesh and frame, checkpoints, and stats.csv. */
#pragma once

#include <limits.h>
#include <stdint.h>

#include "core/base/field.h"
#include "io/export/mesh_file.h"
#include "io/system/write_lock.h"

typedef enum { SERIES_SURFACE, SERIES_PREVIEW, SERIES_DROPS, SERIES_FOAM, SERIES_KINDS } Series;

typedef struct {
    const char *path;
    bool has_water;
    int stats_file;
    int columns; /* of stats.csv; fewer than a row has, if an earlier version began the bake */
} BakeFolder;

typedef struct {
    int64_t frame, steps;
    double time, solver_seconds, max_speed;
    size_t solver_bytes;
    /* For water. */
    int64_t liquid_updates;
    double mass, mass_entered, mass_left, volume, time_step;
    double wait_seconds, bytes_sent, imbalance;
    double clamped, mass_held, mass_trapped;
} BakeStats;

/* Refuses a folder that another bake is writing, or that holds anything unless `overwrite` is set. Touches nothing. */
bool bake_folder_check(const char *path, bool overwrite, Error *error);
/* Checks the same, makes the folder, and keeps other bakes out. Release the lock whether this fails or not. */
bool bake_folder_lock(WriteLock *lock, const char *path, bool overwrite, Error *error);

/* Opens the folder for a bake that starts at frame `kept`. An earlier bake's first `kept` frames and rows stay, and
 * it is refused if it has fewer. Its later frames and checkpoints would be mistaken for this bake's, so they are
 * removed. With `kept` 0, the earlier bake moves into a folder of its own until bake_folder_end. All other files stay.
 */
bool bake_folder_open(BakeFolder *folder, const char *path, bool has_water, int64_t kept, Error *error);
bool bake_folder_add_field(const BakeFolder *folder, FieldName name, int64_t frame, const Field *field, Error *error);
bool bake_folder_add_mesh(const BakeFolder *folder, Series series, MeshFormat format, const Mesh *mesh, UsdTime time,
                          Error *error);
bool bake_folder_add_stats(const BakeFolder *folder, const BakeStats *stats, Error *error);
void bake_folder_close(BakeFolder *folder);
/* Deletes the earlier bake if this one is complete. If not, it adds to `error` where that is, and returns false. */
bool bake_folder_end(const char *path, bool is_complete, Error *error);
/* Deletes a bake's files, and the folder if that leaves it empty. */
void bake_folder_remove(const char *path);

void bake_field_path(const char *folder, FieldName name, int64_t frame, char path[PATH_MAX]);
/* A checkpoint's number is the count of frames that were complete when it was written. */
void bake_checkpoint_path(const char *folder, int64_t number, char path[PATH_MAX]);
/* Returns the greatest checkpoint number below `number` in the folder, or -1. */
int64_t bake_checkpoint_before(const char *folder, int64_t number);
