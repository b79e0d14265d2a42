/* The inside of a 3D liquid as a 3D texture, for ray marching: dye times fill, then fill. */
#pragma once

#include "core/base/mesh.h"
#include "render/scene3d/environment.h"
#include "sim/world/view.h"

/* All zeros is a valid start. */
typedef struct {
    GLuint texture;
    int size[3];        /* texels */
    int low[3], stride; /* the cell of the first texel, and the cells from each to the next */
    GLubyte (*texels)[4];
} LiquidVolume;

/* Covers the mesh with at most `most_texels`, by leaving cells out if need be. */
bool liquid_volume_update(LiquidVolume *volume, const WorldView *view, const Environment *environment, const Mesh *mesh,
                          int most_texels, Error *error);

/* Binds it for the program in use; see shaders/surface/refraction.glsl. `longest_cells` is `domain.cells`. */
void liquid_volume_bind(const LiquidVolume *volume, int longest_cells, int unit);
void liquid_volume_release(LiquidVolume *volume);
