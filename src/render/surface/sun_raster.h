/* Rasterizes the liquid's mesh as the sun sees it. For each ray it finds where the ray enters and leaves, and how
 * much water lies between. A ray belongs to the texel of the caustics map where it would meet the floor. */
#pragma once

#include "core/base/mesh.h"
#include "core/base/numbers.h"
#include "render/scene3d/environment.h"

/* Where a ray meets the mesh. */
typedef struct {
    float height;
    int triangle;     /* counted from 1; 0 where there is none */
    float weights[2]; /* barycentric, of the triangle's second and third vertex */
} MeshHit;

typedef struct {
    MeshHit entry, exit; /* a ray that ends on the floor in water has no exit */
    float wet_height;    /* the fall of the ray while in water */
} SunRay;

/* Texels of the map along x and z, from `low` up to but not including `high`. */
typedef struct {
    int low[2], high[2];
} TexelRect;

static inline void texel_rect_include(TexelRect *rect, int x, int z)
{
    *rect = (TexelRect){{min_int(rect->low[0], x), min_int(rect->low[1], z)},
                        {max_int(rect->high[0], x + 1), max_int(rect->high[1], z + 1)}};
}

/* `rect` comes to hold all rays that meet water. `ground` is the height at which each ray ends. `rays` must be
 * zeros. */
bool sun_raster_draw(SunRay *rays, TexelRect *rect, const float *ground, const Environment *environment,
                     const Mesh *mesh, Error *error);

/* The attributes of the hit triangle's vertices, interpolated. The position is left at 0. */
Vertex mesh_hit_vertex(const MeshHit *hit, const Mesh *mesh);
