/* The stencils among the obstacles of a 3D scene, as maps of distance for shaders/solids.glsl. */
#pragma once

#include "render/mesh_maps.h"

typedef struct {
    const Shapes *shapes;
    GLuint texture; /* a layer for each, in the obstacles' order; 0 if there are none */
    uint64_t fingerprint;
    MeshMaps meshes;
} StencilMaps;

/* Meshes are not counted. */
int stencil_maps_count(const Shapes *shapes);

/* All zeros is a valid start. It costs nothing while no stencil changes its picture or its size. */
bool stencil_maps_update(StencilMaps *maps, const Shapes *shapes, Error *error);

/* Gives them to the program in use. */
void stencil_maps_bind(const StencilMaps *maps);
void stencil_maps_release(StencilMaps *maps);
