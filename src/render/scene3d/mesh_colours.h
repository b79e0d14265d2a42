/* A mesh's own colours: its textures, and its colours in a small volume, for rays that meet its SDF. */
#pragma once

#include "render/gl/gl.h"
#include "sim/shapes/mesh_sdf.h"

enum { MESH_TEXELS = 48 };

/* All zeros is a valid start. */
typedef struct {
    int count;         /* the model's materials, and one for triangles that have none */
    Picture *pictures; /* one white pixel where there is no image, or one that cannot be read */
    Texture *textures;
} MeshTextures;

bool mesh_textures_load(MeshTextures *textures, const Model *model, Error *error);
void mesh_textures_release(MeshTextures *textures);

/* A corner's linear colour before its texture, with 0 as the last byte if it takes the obstacle's. Then its place in
 * the texture. A file's colours count only with `uses_materials`. */
void corner_appearance(const Model *model, const Triangle *triangle, int corner, bool uses_materials, uint8_t paint[4],
                       float uv[2]);

/* The index of the triangle's texture. */
static inline int triangle_texture(const Model *model, const Triangle *triangle)
{
    return !triangle->is_painted && triangle->appearance ? model->appearances[triangle->appearance - 1].material + 1
                                                         : 0;
}

/* Fills MESH_TEXELS³ texels round the surface with sRGB colours and an alpha of 255, and the rest with zeros.
 * `textures` is NULL if the file's colours do not count. */
void mesh_colours_splat(const MeshSdf *mesh_sdf, const MeshTextures *textures, uint8_t (*texels)[4]);
