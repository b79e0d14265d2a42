/* The light inside a 2D liquid: it comes from above in shafts, fades with depth, and shows the dye. */
#pragma once

#include "render/layers/slice_texture.h"

/* Turns each cell's BLOCK_APPEARANCE into the `liquid_body` of shaders/flat/liquid.glsl. `spare` has as many cells. */
void light_flat_liquid(Float4 *body, Float4 *appearance, Float4 *spare, const Scene *scene, double time);
