/* The .umesh format: Undine's own meshes, which may move and deform in any way. They come from files, or from a
 * program through the API. docs/programmers/formats.md has the layout. */
#pragma once

#include "sim/meshes/model.h"

typedef struct {
    int32_t vertices, triangles;
    int32_t shapes; /* frames of vertex positions: 1 unless the mesh deforms */
    int32_t poses;  /* frames of matrices: 0 unless the mesh moves as a whole */
    double fps;
} UmeshCounts;

/* Encodes a mesh that has no `poses`. The caller frees the bytes. */
char *umesh_encode(UmeshCounts counts, const uint32_t *triangles, const float *positions, size_t *size, Error *error);

/* Decodes a mesh. An `animation` of "none" keeps only the first frame. */
bool umesh_decode(Model *model, const char *bytes, size_t size, const char *animation, Error *error);
