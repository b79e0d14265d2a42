/* Lights 3D smoke and flames into two 3D textures, and finds boxes that bound them. The unit of length is the domain's
 * longest side. */
#pragma once

#include "render/gl/device_buffer.h"
#include "render/scene3d/environment.h"
#include "sim/world/view.h"

/* The domain is cut into at most this many horizontal bands, and each has one box. */
enum { MAX_BOXES = 24 };

typedef struct {
    float low[3], high[3];
} VolumeBox;

/* All zeros is a valid start. */
typedef struct {
    GLuint radiance, shadows; /* see kernels/render/volume/lighting.h */
    int size[3];
    DeviceBuffer rows, shadow, texels;
    VolumeBox boxes[2][MAX_BOXES]; /* of smoke or flames, then of flames alone; empty bands have none */
    int box_counts[2];
    float densest;                                        /* the greatest extinction coefficient */
    float fire_position[3], fire_light[3], fire_softness; /* the flames as one point light, and its radius squared */
} VolumeLighting;

/* The scene's first layer that shows flames. NULL if there is none, or if the fluid has no temperature. */
const Layer *flame_layer(const WorldView *view);

bool volume_lighting_update(VolumeLighting *light, const WorldView *view, const Environment *environment, Error *error);
void volume_lighting_release(VolumeLighting *light, Compute *compute);
