/* Undine's own meshes, which may move and deform in any way: as .umesh files, or given by a program. docs/meshes.md
 * has the layout. */
#pragma once

#include "sim/meshes/model.h"

typedef struct {
    int32_t vertices, triangles;
    int32_t shapes; /* frames of places: 1 unless it deforms */
    int32_t poses;  /* frames of matrices: 0 unless it moves as a whole */
    double fps;
} PackedCounts;

/* For a mesh with no poses. The caller frees the bytes. */
char *packed_make(PackedCounts counts, const uint32_t *triangles, const float *positions, size_t *size, Error *error);

/* With an `animation` of "none", it keeps its first frame. */
bool packed_read(Model *model, const char *bytes, size_t size, const char *animation, Error *error);
