/* Lights a 2D liquid, by kernels/render/flat/liquid_light.cl. */
#pragma once

#include "render/layers/slice_texture.h"

/* After slice_update: fills the slice's `values` with the `liquid_body` of shaders/flat/liquid.glsl. */
void light_flat_liquid(const SliceTexture *slice, const WorldView *view);
