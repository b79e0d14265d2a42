/* Copies of a liquid's surface and of its particles, for export. Velocities are for a second as shown, so that motion
 * blur matches the frames. */
#pragma once

#include "sim/surface/copy.h"
#include "sim/world/world.h"

/* Free the copies either way. */
bool world_copy_surface(World *world, MeshCopy *copy, Error *error);
/* Those of all clouds, and then the tracers, which have only positions. */
bool world_copy_particles(const World *world, MeshCopy *copy, Error *error);
/* The spray's drops, or its foam, as points. */
bool world_copy_spray(const World *world, bool foam, MeshCopy *copy, Error *error);
