/* The folder that a bake writes: a file for each field and frame, and stats.csv. */
#pragma once

#include <stdint.h>

#include "base/field.h"
#include "export/mesh_file.h"

typedef struct {
    const char *path;
    bool has_water;
    int stats_file;
} BakeFolder;

typedef struct {
    int64_t frame, steps;
    double time, solver_seconds, max_speed;
    size_t solver_bytes;
    /* For water. */
    int64_t liquid_updates;
    double mass, mass_entered, mass_left, volume, time_step;
} BakeStats;

/* Refuses a folder that holds anything, unless `overwrite` is set, and touches nothing. */
bool bake_folder_check(const char *path, bool overwrite, Error *error);

/* Removes an earlier bake's frames, which would pass for this one's, and leaves all other files. */
bool bake_folder_open(BakeFolder *folder, const char *path, bool has_water, Error *error);
bool bake_folder_add_field(const BakeFolder *folder, FieldName name, int64_t frame, const Field *field, Error *error);
bool bake_folder_add_mesh(const BakeFolder *folder, MeshFormat format, int64_t frame, const Mesh *mesh, Error *error);
bool bake_folder_add_stats(const BakeFolder *folder, const BakeStats *stats, Error *error);
void bake_folder_close(BakeFolder *folder);
