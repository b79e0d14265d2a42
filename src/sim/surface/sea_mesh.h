/* The sea's surface as triangles, sewn to that of its 3D region. */
#pragma once

#include "sim/sea/sea.h"
#include "sim/surface/copy.h"

/* `region` is the 3D water's closed mesh, or NULL. The result is open below. For the eye it is coarser away from the
 * region, and an open sea reaches the horizon; else it has a vertex for each cell. Free the copy either way. */
bool sea_mesh(Sea *sea, const Mesh *region, bool for_eye, MeshCopy *copy, Error *error);
