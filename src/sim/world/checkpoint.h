/* All that a world's later steps depend on, in an archive. On the same device they then give the same bits. */
#pragma once

#include "sim/world/world.h"

/* Refuses a world with state that is not kept, such as what it has learnt of a camera's pictures. */
bool world_can_be_serialized(const World *world, Error *error);

/* The scene of the checkpoint at `path`, if that is a superseded edition of this preset with these overrides; else
 * NULL. The caller frees it. */
Scene *checkpoint_superseded_scene(const char *path, const char *preset, Overrides overrides);

/* Writes or reads. `origin` is the scene that the world was made from, and a checkpoint of another is refused. After a
 * refusal that comes later than that, `is_half_read` is set. */
void world_serialize(World *world, const Scene *origin, Archive *archive);
