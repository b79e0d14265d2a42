/* The water as the sun sees it: for each ray, where it enters and leaves, and how much water lies between. Rays are
 * named by the texel of the map of sunlight where they would meet the floor. */
#pragma once

#include "core/base/mesh.h"
#include "core/base/numbers.h"
#include "render/scene3d/environment.h"

/* A place on the mesh. */
typedef struct {
    float height;
    int triangle;     /* counted from 1; 0 where there is none */
    float weights[2]; /* of its second and third vertex */
} Contact;

typedef struct {
    Contact entry, exit; /* a ray that ends on the floor in water has no exit */
    float wet_height;    /* the fall of the ray while in water */
} SunRay;

/* Of the map, along x and z: from `low` up to but not including `high`. */
typedef struct {
    int low[2], high[2];
} Patch;

static inline void patch_include(Patch *patch, int x, int z)
{
    *patch = (Patch){{min_int(patch->low[0], x), min_int(patch->low[1], z)},
                     {max_int(patch->high[0], x + 1), max_int(patch->high[1], z + 1)}};
}

/* `patch` comes to hold all rays which meet water. `ground` is the height at which each ray ends, and `rays` come as
 * zeros. */
bool sun_view_draw(SunRay *rays, Patch *patch, const float *ground, const Setting *setting, const Mesh *mesh,
                   Error *error);

/* The blend of its triangle's vertices, but for the place. */
Vertex contact_vertex(const Contact *contact, const Mesh *mesh);
