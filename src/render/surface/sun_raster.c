#include "render/surface/sun_raster.h"

#include <stdlib.h>

#include "render/optics.h"

enum { SUBTEXELS = 256 };

/* Positions are in fixed point, so that a ray through an edge belongs to exactly one of the edge's two triangles. */
typedef struct {
    int64_t x, z;
    float height;
} RasterVertex;

static RasterVertex to_raster(const Environment *environment, const Vertex *vertex)
{
    const float height = vertex->position[1] * environment->scale, run = height / environment->to_sun[1];
    int64_t at[2];
    for (int i = 0; i < 2; i++) {
        const float on_floor = vertex->position[2 * i] * environment->scale - run * environment->to_sun[2 * i];
        at[i] = (int64_t)within(((on_floor - environment->map_low[i]) / environment->map_texel - 0.5F) * SUBTEXELS,
                                -1e8F, 1e8F);
    }
    return (RasterVertex){at[0], at[1], height};
}

/* Twice the signed area of the triangle that an edge makes with a point (Pineda 1988). */
static int64_t edge_function(const RasterVertex *from, const RasterVertex *to, int64_t x, int64_t z)
{
    return (to->z - from->z) * (x - from->x) - (to->x - from->x) * (z - from->z);
}

static void record_hit(SunRay *ray, float ground, MeshHit hit, bool enters)
{
    const float above = greater(hit.height - ground, 0);
    ray->wet_height += enters ? above : -above;
    if (enters && (!ray->entry.triangle || hit.height > ray->entry.height)) ray->entry = hit;
    if (!enters && (!ray->exit.triangle || hit.height < ray->exit.height)) ray->exit = hit;
}

static void texel_range(int64_t a, int64_t b, int64_t c, int count, int range[2])
{
    range[0] = (max_int(min_int(min_int((int)a, (int)b), (int)c), 0) + SUBTEXELS - 1) / SUBTEXELS;
    range[1] = min_int((max_int(max_int((int)a, (int)b), (int)c) + SUBTEXELS) / SUBTEXELS, count);
}

static void draw_triangle(SunRay *rays, const float *ground, const int size[2], const RasterVertex at[3], int triangle)
{
    const int64_t whole = edge_function(&at[0], &at[1], at[2].x, at[2].z), sign = whole > 0 ? 1 : -1;
    if (whole == 0) return;
    int64_t least[3]; /* the top-left rule: 0 if the triangle owns the edge opposite a corner, else 1 */
    for (int i = 0; i < 3; i++) {
        const RasterVertex *from = &at[(i + 1) % 3], *to = &at[(i + 2) % 3];
        least[i] = sign * (to->z != from->z ? to->z - from->z : to->x - from->x) > 0;
    }
    int across[2], along[2];
    texel_range(at[0].x, at[1].x, at[2].x, size[0], across);
    texel_range(at[0].z, at[1].z, at[2].z, size[1], along);
    const float share = 1 / (float)(sign * whole);
    for (int64_t z = along[0]; z < along[1]; z++)
        for (int64_t x = across[0]; x < across[1]; x++) {
            const int64_t second = sign * edge_function(&at[2], &at[0], x * SUBTEXELS, z * SUBTEXELS);
            const int64_t third = sign * edge_function(&at[0], &at[1], x * SUBTEXELS, z * SUBTEXELS);
            if (((sign * whole - second - third - least[0]) | (second - least[1]) | (third - least[2])) < 0) continue;
            MeshHit hit = {at[0].height, triangle + 1, {(float)second * share, (float)third * share}};
            for (int i = 0; i < 2; i++) hit.height += hit.weights[i] * (at[i + 1].height - at[0].height);
            record_hit(&rays[z * size[0] + x], ground[z * size[0] + x], hit, whole > 0);
        }
}

bool sun_raster_draw(SunRay *rays, TexelRect *rect, const float *ground, const Environment *environment,
                     const Mesh *mesh, Error *error)
{
    RasterVertex *corners = calloc((size_t)mesh->vertex_count + 1, sizeof *corners);
    if (!corners) return OUT_OF_MEMORY(error);
    *rect = (TexelRect){.low = {environment->map_size[0], environment->map_size[1]}};
    for (int i = 0; i < mesh->vertex_count; i++) {
        corners[i] = to_raster(environment, &mesh->vertices[i]);
        texel_rect_include(rect, (int)(corners[i].x / SUBTEXELS), (int)(corners[i].z / SUBTEXELS));
    }
    for (int triangle = 0; triangle < mesh->triangle_count; triangle++) {
        const uint32_t *at = mesh->triangles[triangle];
        /* Triangles that lie on the floor add nothing. */
        if (environment->walled[1][0] && corners[at[0]].height + corners[at[1]].height + corners[at[2]].height < 1e-4F)
            continue;
        draw_triangle(rays, ground, environment->map_size,
                      (RasterVertex[]){corners[at[0]], corners[at[1]], corners[at[2]]}, triangle);
    }
    free(corners);
    return true;
}

Vertex mesh_hit_vertex(const MeshHit *hit, const Mesh *mesh)
{
    const float weights[3] = {1 - hit->weights[0] - hit->weights[1], hit->weights[0], hit->weights[1]};
    Vertex blend = {0};
    for (int i = 0; i < 3; i++) {
        const Vertex *vertex = &mesh->vertices[mesh->triangles[hit->triangle - 1][i]];
        for (int axis = 0; axis < 3; axis++) {
            blend.normal[axis] += weights[i] * vertex->normal[axis];
            blend.dye[axis] += weights[i] * vertex->dye[axis];
        }
        blend.on_solid += weights[i] * vertex->on_solid;
    }
    return blend;
}
