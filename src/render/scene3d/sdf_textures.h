/* The stencils among the obstacles of a 3D scene, as maps of distance for shaders/scene3d/intersect.glsl. */
#pragma once

#include "render/scene3d/obstacle_meshes.h"

typedef struct {
    const Shapes *shapes;
    GLuint texture; /* a layer for each, in the obstacles' order; 0 if there are none */
    uint64_t fingerprint;
    MeshMaps meshes;
} SdfMaps;

/* Meshes are not counted. */
int sdf_maps_count(const Shapes *shapes);

/* All zeros is a valid start. It costs nothing while no stencil changes its picture or its size. */
bool sdf_maps_update(SdfMaps *maps, const Shapes *shapes, Error *error);

/* Gives them to the program in use. */
void sdf_maps_bind(const SdfMaps *maps);
void sdf_maps_release(SdfMaps *maps);
