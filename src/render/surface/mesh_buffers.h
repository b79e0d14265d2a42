/* Streams a liquid's surface mesh to OpenGL. */
#pragma once

#include <math.h>

#include "core/base/mesh.h"
#include "render/gl/gl.h"

/* All zeros is a valid start. */
typedef struct {
    GLuint vertices, indices;
    uint32_t (*facing)[3];
    int capacity; /* of `facing`, in triangles */
} MeshBuffers;

/* In metres. A triangle lies where its first vertex does. */
typedef struct {
    float low, high;
} HeightRange;

#define ALL_HEIGHTS ((HeightRange){-INFINITY, INFINITY})

/* The program in use takes position, normal, on_solid and dye as its attributes 0 to 3. Back faces are culled on the
 * host, as seen from `eye` in metres, so that no hidden vertex pays for a ray march. */
bool mesh_buffers_draw(MeshBuffers *buffers, const Mesh *mesh, const double eye[3], HeightRange heights, Error *error);
void mesh_buffers_release(MeshBuffers *buffers);
