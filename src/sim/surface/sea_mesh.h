/* The sea's height map as triangles for files, stitched to the surface of its 3D region. */
#pragma once

#include "sim/sea/sea.h"
#include "sim/surface/copy.h"

/* `region` is the 3D water's closed mesh, or NULL. The result is open below. It has a vertex for each cell. The caller
 * frees the copy, after a failure too. */
bool sea_mesh(Sea *sea, const Mesh *region, MeshCopy *copy, Error *error);
