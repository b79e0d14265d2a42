/* The phases of a step that act on the level. Each leaves its ghosts filled. */
#pragma once

#include "sim/grid/phases.h"
#include "sim/levelset/levelset.h"

void level_place_obstacles(Smoke *smoke);
/* Carries it along the map, and makes it a distance again. */
void level_move(Smoke *smoke);
/* Emitters and sinks, and fills that waited for a visitor. */
void level_apply_sources(Smoke *smoke);
void level_colour_air(Smoke *smoke);
