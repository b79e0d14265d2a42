/* A 3D liquid's surface as triangles, by marching cubes on the device. lbm_surface.h and levelset_surface.h make one
 * for each kind of liquid. */
#pragma once

#include "core/base/mesh.h"
#include "core/compute/device_mesh.h"
#include "sim/shapes/shapes.h"

typedef struct Surface Surface;
typedef struct SurfaceSource SurfaceSource; /* source.h */

/* Takes over the source, and destroys it after a failure too. Refuses a 2D scene. */
Surface *surface_create(const Shapes *shapes, SurfaceSource *source, Error *error);
void surface_destroy(Surface *surface);

/* The surface at this moment: a closed mesh, against walls and obstacles too, with shared vertices. The mesh is the
 * surface's own, and lasts until the next call. */
const Mesh *surface_extract(Surface *surface, Error *error);

/* Queues the same mesh into the caller's buffers, without waiting. On several ranks it does wait, and each must give
 * the same room. */
bool surface_queue(Surface *surface, const DeviceMesh *mesh, Error *error);
