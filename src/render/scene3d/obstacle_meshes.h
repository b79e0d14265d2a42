/* The meshes among the obstacles of a 3D scene: their triangles, which the camera sees, and their SDFs in a 3D
 * texture, for the rays of shaders/scene3d/intersect.glsl. */
#pragma once

#include "render/scene3d/mesh_colours.h"
#include "sim/shapes/shapes.h"

/* All zeros is a valid start. Meshes are numbered in the obstacles' order. */
typedef struct {
    GLuint texture, buffers[MAX_SDFS];
    int editions[MAX_SDFS], corner_counts[MAX_SDFS];
    /* In a scene with an environment. */
    GLuint colours;                  /* as `texture`, of mesh_colours_splat */
    MeshTextures textures[MAX_SDFS]; /* none unless the mesh shows its file's colours */
    int *texture_ends[MAX_SDFS];     /* the corners are then sorted by texture, and these count up to the end of each */
} ObstacleMeshes;

static inline bool shape_is_mesh(const Shape *shape)
{
    return shape->texels[2] > 1;
}

int obstacle_meshes_count(const Shapes *shapes);
/* It costs nothing for a mesh whose SDF has not changed. */
bool obstacle_meshes_update(ObstacleMeshes *meshes, const Shapes *shapes, Error *error);
void obstacle_meshes_draw(const ObstacleMeshes *meshes, int number);
void obstacle_meshes_release(ObstacleMeshes *meshes);
