/* The caustics map: the liquid's shadow and caustics, by photon tracing. Each ray of the sun is refracted and
 * absorbed by the liquid, and counted where it lands. This runs on the host, where a ray costs a small part of what
 * a blended point does in software OpenGL. */
#pragma once

#include "render/scene3d/scene3d.h"
#include "render/surface/ripples.h"
#include "render/surface/sun_raster.h"

/* All zeros is a valid start. */
typedef struct {
    Environment environment; /* that `ground` was found for */
    int64_t obstacle_changes;
    ShaderVariant ground_shader;
    float *ground; /* for each texel, the height at which the sun's ray meets an obstacle or the floor */
    SunRay *rays;
    float (*light)[4]; /* what the water adds to full sunlight; zeros between updates */
    TexelRect rect;    /* the texels where `light` is not 0 */
    float shaded[4];   /* the same on the floor: low x and z, then high */
    GLubyte (*texels)[4];
    Texture texture; /* see shaders/scene3d/environment.glsl */
} Caustics;

bool caustics_update(Caustics *caustics, const Scene3d *scene3d, const Mesh *mesh, const Ripples *ripples,
                     Error *error);
/* Makes the map full sunlight everywhere. */
bool caustics_clear(Caustics *caustics, Error *error);
void caustics_release(Caustics *caustics);
