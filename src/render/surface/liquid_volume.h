/* The inside of 3D water as a texture, for rays to march through: dye times fill, then fill. */
#pragma once

#include "core/base/mesh.h"
#include "render/gl/gl.h"
#include "sim/world/world.h"

/* All zeros is a valid start. */
typedef struct {
    GLuint texture;
    int size[3];        /* texels */
    int low[3], stride; /* the cell of the first texel, and the cells from each to the next */
    GLubyte (*texels)[4];
} Volume;

/* Covers the mesh with at most `most_texels`, by leaving cells out if need be. */
bool volume_update(Volume *volume, World *world, const Mesh *mesh, int most_texels, Error *error);

/* Gives it to the program in use; see shaders/surface/refraction.glsl. */
void volume_bind(const Volume *volume, const Scene *scene, int unit);
void volume_release(Volume *volume);
