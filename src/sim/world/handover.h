/* Changes that a scene cannot take as live settings, and that still keep the fluid. */
#pragma once

#include "sim/world/world.h"

/* Whether a world of the scene `to` can go on with the fluid of one of `from`: both are gases, with as many axes. */
bool scene_can_take_fluid(const Scene *to, const Scene *from);

/* Gives a new world the flow and the dye of another, stretched over its own domain. The two may have sibling Computes.
 * It waits for both. */
bool world_take_fluid(World *world, World *from, Error *error);

/* Gives the world the [drive] sections of this scene in place of its own. A refusal leaves it as it was. */
bool world_replace_drives(World *world, const Scene *scene, Error *error);

/* For drives that follow the tempo. */
void world_set_beats(World *world, double beats);
