/* The scene pass for a height map: a sea under an open sky, with the 3D liquid that may be stitched into it. */
#pragma once

#include "render/scene_pass.h"

extern const ScenePassType height_map_pass;
