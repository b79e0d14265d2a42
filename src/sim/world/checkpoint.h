/* All that a world's later steps depend on, in an archive. On the same device they then give the same bits. */
#pragma once

#include "sim/world/world.h"

/* Refuses a world with state that is not kept, such as what it has learnt of a camera's pictures. */
bool world_can_be_serialized(const World *world, Error *error);

/* Writes or reads. `origin` is the scene that the world was made from, and a checkpoint of another is refused. After a
 * refusal that comes later than that, `is_half_read` is set. */
void world_serialize(World *world, const Scene *origin, Archive *archive);
