/* The signed distance fields (SDFs) of a 3D scene's obstacles, as textures for shaders/scene3d/intersect.glsl. A
 * picture or a text has a 2D SDF that is extruded along z. */
#pragma once

#include "render/scene3d/obstacle_meshes.h"

typedef struct {
    const Shapes *shapes;
    GLuint texture; /* an array with a layer for each 2D SDF, in the obstacles' order; 0 if there are none */
    uint64_t fingerprint;
    ObstacleMeshes meshes;
} SdfTextures;

/* The number of 2D SDFs. */
int sdf_textures_count(const Shapes *shapes);

/* All zeros is a valid start. It costs nothing while no SDF changes its picture or its size. */
bool sdf_textures_update(SdfTextures *sdfs, const Shapes *shapes, Error *error);

/* Binds the textures for the program in use. */
void sdf_textures_bind(const SdfTextures *sdfs);
void sdf_textures_release(SdfTextures *sdfs);
