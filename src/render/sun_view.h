/* The water as the sun sees it: for each ray, where it enters and leaves, and how much water lies between. Rays are
 * named by the texel of the map of sunlight where they would meet the floor. */
#pragma once

#include "base/mesh.h"
#include "render/setting.h"

/* A place on the mesh. */
typedef struct {
    float height;
    int triangle;     /* counted from 1; 0 where there is none */
    float weights[2]; /* of its second and third vertex */
} Contact;

typedef struct {
    Contact entry, exit;
    float wet_height; /* the fall of the ray while in water */
} SunRay;

/* `ground` is the height at which each ray ends, and `rays` come as zeros. */
void sun_view_draw(SunRay *rays, const float *ground, const Setting *setting, const Mesh *mesh);

/* The blend of its triangle's vertices, but for the place. */
Vertex contact_vertex(const Contact *contact, const Mesh *mesh);
