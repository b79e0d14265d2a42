/* Hands the water's surface to OpenGL. */
#pragma once

#include <math.h>

#include "core/base/mesh.h"
#include "render/gl/gl.h"

/* All zeros is a valid start. */
typedef struct {
    GLuint vertices, indices;
    uint32_t (*facing)[3];
    int capacity; /* of `facing`, in triangles */
} WaterMesh;

/* In metres. A triangle lies where its first vertex does. */
typedef struct {
    float low, high;
} Heights;

#define ALL_HEIGHTS ((Heights){-INFINITY, INFINITY})

/* With the program in use, which takes place, normal and on_solid. Only triangles that face `eye`, in metres, are sent,
 * so that no hidden vertex marches through the water. */
bool water_mesh_draw(WaterMesh *buffers, const Mesh *mesh, const double eye[3], Heights heights, Error *error);
void water_mesh_release(WaterMesh *buffers);
