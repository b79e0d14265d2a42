/* The caustics map: the liquid's shadow and caustics, by photon tracing. Each ray of the sun is refracted and absorbed
 * by the liquid, and counted where it lands. Kernels do this, since a ray costs a CPU a small part of what a blended
 * point does in software OpenGL. */
#pragma once

#include "core/compute/device_mesh.h"
#include "kernels/render/surface/records.h"
#include "render/gl/device_buffer.h"
#include "render/surface/ripples.h"

/* All zeros is a valid start. The buffers are described in kernels/render/surface. */
typedef struct {
    SunMap map; /* that `ground` was found for, with these changes */
    int64_t obstacle_changes;
    ScratchBuffer casters, ground, projected, rays, light, fine_light, bounds;
    SunBounds found; /* arrives with the frame's wait */
    SharedBuffer texels;
    Texture texture; /* see shaders/scene3d/environment.glsl */
} Caustics;

/* Follows the updates of the mesh and the ripples. */
bool caustics_update(Caustics *caustics, const RenderFrame *frame, const DeviceMesh *mesh, const Ripples *ripples,
                     Error *error);
/* After the wait, gives the part of the floor whose light the liquid changes: low x and z, then high. */
void caustics_shaded_floor(const Caustics *caustics, float shaded[4]);

/* Makes the map full sunlight everywhere. */
bool caustics_clear(Caustics *caustics, Error *error);
void caustics_release(Caustics *caustics, Compute *compute);
