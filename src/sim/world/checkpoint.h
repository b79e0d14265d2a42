/* All that a world's later steps depend on, in an archive. On the same device they then give the same bits. */
#pragma once

#include "sim/world/world.h"

/* Refuses a world with state that is not kept, such as what it has learnt of a camera's pictures. */
bool world_can_be_serialized(const World *world, Error *error);

/* Lets a checkpoint outlive a change to its preset. `asked` is the scene that `preset` and the overrides give today, or
 * NULL if they give none. If the checkpoint at `path` came from the same request and holds another scene, `*held` is
 * that scene, which the caller frees; else it is NULL. The same preset with other overrides is refused. */
bool checkpoint_find_preset_scene(const char *path, const char *preset, Overrides overrides, const Scene *asked,
                                  Scene **held, Error *error);

/* Writes or reads. `origin` is the scene that the world was made from, and a checkpoint of another is refused. After a
 * refusal that comes later than that, `is_half_read` is set. */
void world_serialize(World *world, const Scene *origin, Archive *archive);
