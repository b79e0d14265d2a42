/* The meshes among the obstacles of a 3D scene: their triangles, to be seen, and boxes of distances, for the rays of
 * shaders/scene3d/intersect.glsl. */
#pragma once

#include "render/gl/gl.h"
#include "sim/shapes/shapes.h"

enum { MESH_TEXELS = 48 };

/* All zeros is a valid start. Meshes are numbered in the obstacles' order. */
typedef struct {
    GLuint texture, buffers[MAX_SDFS];
    int editions[MAX_SDFS], corner_counts[MAX_SDFS];
} MeshMaps;

static inline bool shape_is_mesh(const Shape *shape)
{
    return shape->texels[2] > 1;
}

int mesh_maps_count(const Shapes *shapes);
/* It costs nothing for a mesh that has not been measured anew. */
bool mesh_maps_update(MeshMaps *maps, const Shapes *shapes, Error *error);
void mesh_maps_draw(const MeshMaps *maps, int number);
void mesh_maps_release(MeshMaps *maps);
