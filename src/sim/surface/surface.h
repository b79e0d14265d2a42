/* The water's surface as triangles, found on the device. */
#pragma once

#include "core/base/mesh.h"
#include "sim/grid/smoke.h"
#include "sim/lbm/water.h"

typedef struct Surface Surface;

/* For 3D water, which must outlive it. */
Surface *surface_create(Water *water, Error *error);
/* The same for a level set, until its grid changes. */
Surface *surface_create_on_grid(Smoke *smoke, Error *error);
void surface_destroy(Surface *surface);

/* The surface as it is now: closed, against walls and obstacles too, with shared vertices. The mesh is the surface's
 * own, and lasts until the next call. */
const Mesh *surface_extract(Surface *surface, Error *error);
