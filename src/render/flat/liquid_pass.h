/* The scene pass for a 2D liquid: its edge, the light inside it, its obstacles and its spray. */
#pragma once

#include "render/scene_pass.h"

extern const ScenePassType flat_liquid_pass;
