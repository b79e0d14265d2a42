/* The water's shadow and caustics. Each ray of the sun is bent and dimmed by the water, and counted where it lands.
 * This runs on the host, where a ray costs a small part of what a blended point does in software OpenGL. */
#pragma once

#include "render/scene3d/sdf_textures.h"
#include "render/surface/ripples.h"
#include "render/surface/sun_raster.h"

/* All zeros is a valid start. */
typedef struct {
    Setting setting; /* that `ground` was found for */
    int64_t obstacle_changes;
    float *ground;
    SunRay *rays;
    float (*light)[4]; /* what the water adds to full sunlight; zeros between updates */
    Patch patch;       /* where that is not 0 */
    float shaded[4];   /* the same on the floor: low x and z, then high */
    GLubyte (*texels)[4];
    Texture texture; /* see shaders/scene3d/environment.glsl */
} Sunlight;

/* `ground_shader` is kept by the caller, and used whenever the sun or an obstacle has moved. */
bool sunlight_update(Sunlight *sunlight, ShaderVariant *ground_shader, const SdfMaps *sdfs, const Setting *setting,
                     const Mesh *mesh, const Ripples *ripples, Error *error);
void sunlight_release(Sunlight *sunlight);
