/* The obstacles of a 2D scene, as a texture of how much of each pixel they cover. */
#pragma once

#include "render/gl/shader_variant.h"
#include "render/render_frame.h"

/* All zeros is a valid start. */
typedef struct {
    Texture texture; /* its name is 0 while there are none */
    SharedBuffer texels;
    int64_t changes_seen;
} ObstacleMask;

/* Draws them anew only if they, or the size, have changed. */
bool obstacle_mask_update(ObstacleMask *mask, const RenderFrame *frame, Error *error);
/* For shaders/flat/surroundings.glsl. */
void obstacle_mask_define(const ObstacleMask *mask, ShaderVariant *shader);
void obstacle_mask_release(ObstacleMask *mask);
