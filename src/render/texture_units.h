/* The texture unit of each sampler that can meet another in one shader. */
#pragma once

#include "core/scene/scene.h"

enum {
    UNIT_FIRST_LAYER,
    UNIT_PORTRAIT = UNIT_FIRST_LAYER + MAX_LAYERS,
    UNIT_BLOOM,
    UNIT_SDFS,
    UNIT_MESH_SDFS,
    UNIT_SLICE_EDGE,
    UNIT_SHARP_ENVIRONMENT,
    UNIT_BLURRED_ENVIRONMENT,
    UNIT_PATTERNS,
    UNIT_OCCLUSION,
    UNIT_OBSTACLE_FIELD,
    UNIT_OBSTACLE_TABLE,
    UNIT_MESH_TEXTURE,
    UNIT_MESH_COLOURS,
    UNIT_FIRST_OF_PASS /* this one and those after it are for a scene pass's own textures */
};
