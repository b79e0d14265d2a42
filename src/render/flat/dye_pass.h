/* The scene pass for a 2D gas. Its dye and its fields are layers, so the pass itself adds only the obstacles. */
#pragma once

#include "render/scene_pass.h"

extern const ScenePassType flat_dye_pass;
