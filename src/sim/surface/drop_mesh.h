/* Drops as closed meshes, for exports. */
#pragma once

#include "sim/spray/host_copy.h"
#include "sim/surface/copy.h"

/* Appends an icosahedron for each drop of this kind, with the drop's volume, velocity and dye. It is stretched by the
 * way that it flies in `shutter` seconds. Velocities are multiplied by `time_scale`. */
bool mesh_add_drops(MeshCopy *copy, const SprayParticle *particles, int count, int kind, double shutter,
                    double time_scale, Error *error);
