/* The scene pass for a 3D liquid's surface mesh, in its tank of glass, on a floor with caustics. */
#pragma once

#include "render/scene_pass.h"

extern const ScenePassType surface_pass;
