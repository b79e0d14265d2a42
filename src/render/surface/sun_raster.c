#include "render/surface/sun_raster.h"

#include <stdlib.h>

#include "render/optics.h"

enum { SUBTEXELS = 256 };

/* Whole numbers, so that a ray through an edge belongs to exactly one of its two triangles. */
typedef struct {
    int64_t x, z;
    float height;
} Corner;

static Corner corner_of(const Setting *setting, const Vertex *vertex)
{
    const float height = vertex->position[1] * setting->scale, run = height / setting->to_sun[1];
    int64_t at[2];
    for (int i = 0; i < 2; i++) {
        const float on_floor = vertex->position[2 * i] * setting->scale - run * setting->to_sun[2 * i];
        at[i] =
            (int64_t)within(((on_floor - setting->map_low[i]) / setting->map_texel - 0.5F) * SUBTEXELS, -1e8F, 1e8F);
    }
    return (Corner){at[0], at[1], height};
}

/* Twice the area of the triangle that an edge makes with a point. */
static int64_t area(const Corner *from, const Corner *to, int64_t x, int64_t z)
{
    return (to->z - from->z) * (x - from->x) - (to->x - from->x) * (z - from->z);
}

static void meet(SunRay *ray, float ground, Contact contact, bool enters)
{
    const float above = greater(contact.height - ground, 0);
    ray->wet_height += enters ? above : -above;
    if (enters && (!ray->entry.triangle || contact.height > ray->entry.height)) ray->entry = contact;
    if (!enters && (!ray->exit.triangle || contact.height < ray->exit.height)) ray->exit = contact;
}

static void texel_range(int64_t a, int64_t b, int64_t c, int count, int range[2])
{
    range[0] = (max_int(min_int(min_int((int)a, (int)b), (int)c), 0) + SUBTEXELS - 1) / SUBTEXELS;
    range[1] = min_int((max_int(max_int((int)a, (int)b), (int)c) + SUBTEXELS) / SUBTEXELS, count);
}

static void draw_triangle(SunRay *rays, const float *ground, const int size[2], const Corner at[3], int triangle)
{
    const int64_t whole = area(&at[0], &at[1], at[2].x, at[2].z), sign = whole > 0 ? 1 : -1;
    if (whole == 0) return;
    int64_t least[3]; /* 0 if the edge facing a corner is the triangle's own, else 1 */
    for (int i = 0; i < 3; i++) {
        const Corner *from = &at[(i + 1) % 3], *to = &at[(i + 2) % 3];
        least[i] = sign * (to->z != from->z ? to->z - from->z : to->x - from->x) > 0;
    }
    int across[2], along[2];
    texel_range(at[0].x, at[1].x, at[2].x, size[0], across);
    texel_range(at[0].z, at[1].z, at[2].z, size[1], along);
    const float share = 1 / (float)(sign * whole);
    for (int64_t z = along[0]; z < along[1]; z++)
        for (int64_t x = across[0]; x < across[1]; x++) {
            const int64_t second = sign * area(&at[2], &at[0], x * SUBTEXELS, z * SUBTEXELS);
            const int64_t third = sign * area(&at[0], &at[1], x * SUBTEXELS, z * SUBTEXELS);
            if (((sign * whole - second - third - least[0]) | (second - least[1]) | (third - least[2])) < 0) continue;
            Contact contact = {at[0].height, triangle + 1, {(float)second * share, (float)third * share}};
            for (int i = 0; i < 2; i++) contact.height += contact.weights[i] * (at[i + 1].height - at[0].height);
            meet(&rays[z * size[0] + x], ground[z * size[0] + x], contact, whole > 0);
        }
}

bool sun_view_draw(SunRay *rays, Patch *patch, const float *ground, const Setting *setting, const Mesh *mesh,
                   Error *error)
{
    Corner *corners = calloc((size_t)mesh->vertex_count + 1, sizeof *corners);
    if (!corners) return OUT_OF_MEMORY(error);
    *patch = (Patch){.low = {setting->map_size[0], setting->map_size[1]}};
    for (int i = 0; i < mesh->vertex_count; i++) {
        corners[i] = corner_of(setting, &mesh->vertices[i]);
        patch_include(patch, (int)(corners[i].x / SUBTEXELS), (int)(corners[i].z / SUBTEXELS));
    }
    for (int triangle = 0; triangle < mesh->triangle_count; triangle++) {
        const uint32_t *at = mesh->triangles[triangle];
        /* Those that lie on the floor add nothing. */
        if (setting->walled[1][0] && corners[at[0]].height + corners[at[1]].height + corners[at[2]].height < 1e-4F)
            continue;
        draw_triangle(rays, ground, setting->map_size, (Corner[]){corners[at[0]], corners[at[1]], corners[at[2]]},
                      triangle);
    }
    free(corners);
    return true;
}

Vertex contact_vertex(const Contact *contact, const Mesh *mesh)
{
    const float weights[3] = {1 - contact->weights[0] - contact->weights[1], contact->weights[0], contact->weights[1]};
    Vertex blend = {0};
    for (int i = 0; i < 3; i++) {
        const Vertex *vertex = &mesh->vertices[mesh->triangles[contact->triangle - 1][i]];
        for (int axis = 0; axis < 3; axis++) {
            blend.normal[axis] += weights[i] * vertex->normal[axis];
            blend.dye[axis] += weights[i] * vertex->dye[axis];
        }
        blend.on_solid += weights[i] * vertex->on_solid;
    }
    return blend;
}
