/* What the obstacles hide of the sun and the sky, over the plane of the floor. A look-up costs the same however many
 * obstacles there are. kernels/render/pbr/occlusion.cl has the texels. */
#pragma once

#include "kernels/render/surface/records.h"
#include "render/gl/device_buffer.h"
#include "render/interop/interop.h"
#include "render/scene3d/environment.h"
#include "sim/shapes/shapes.h"

/* All zeros is a valid start. */
typedef struct {
    SunMap map; /* that it was made for, with this sun and these changes */
    float sun_radius;
    int64_t obstacle_changes;
    ScratchBuffer casters;
    SharedBuffer texels;
    Texture texture;
} OcclusionMap;

/* It costs nothing while the sun and the obstacles hold still. */
bool occlusion_map_update(OcclusionMap *occlusion, const Shapes *shapes, const Environment *environment,
                          Interop *interop, Error *error);
void occlusion_map_release(OcclusionMap *occlusion, Compute *compute);
