/* Lights 3D smoke and flames into two 3D textures, and finds boxes that bound them. The unit of length is the domain's
 * longest side. */
#pragma once

#include "kernels/render/volume/lighting.h"
#include "render/gl/device_buffer.h"
#include "render/render_frame.h"

typedef struct {
    float low[3], high[3];
} VolumeBox;

/* All zeros is a valid start. */
typedef struct {
    GLuint radiance, shadows; /* see kernels/render/volume/lighting.h */
    int size[3];
    ScratchBuffer rows, slices, device_summary, shadow;
    SharedBuffer texels;
    VolumeLights lights;
    float fire_colour[3]; /* the light of a unit of fire_volume */

    /* The rest is known once the update is complete. */
    VolumeSummary summary;
    VolumeBox boxes[2][MAX_BOXES]; /* of smoke or flames, then of flames alone; empty bands have none */
    int box_counts[2];
    float fire_light[3];
} VolumeLighting;

/* The scene's first layer that shows flames. NULL if there is none, or if the fluid has no temperature. */
const Layer *flame_layer(const WorldView *view);
VolumeOptics volume_optics_of(const WorldView *view);

bool volume_lighting_update(VolumeLighting *light, const WorldView *view, const Environment *environment,
                            Interop *interop, Error *error);
/* Follows interop_finish. */
void volume_lighting_complete(VolumeLighting *light, const Environment *environment);
void volume_lighting_release(VolumeLighting *light, Compute *compute);
