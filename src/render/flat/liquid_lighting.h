/* The light inside 2D water: it comes from above in shafts, fades with depth, and shows the dye. */
#pragma once

#include "render/layers/slice_texture.h"

/* From the water's BLOCK_APPEARANCE to a `body` as shaders/flat/liquid.glsl takes it, for each cell. `spare` has as
 * many cells. */
void pool_light(Quad *body, Quad *look, Quad *spare, const Scene *scene, double time);
