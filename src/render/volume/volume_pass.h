/* The scene pass for a 3D gas: ray marching of smoke and flames. */
#pragma once

#include "render/scene_pass.h"

extern const ScenePassType volume_pass;
