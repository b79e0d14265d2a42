/* Draws smoke and flames at the dye's full resolution, in kernels; kernels/render/volume/shear_warp.h has the method.
 * A CPU takes a sample there in a twentieth of the time that software OpenGL needs for one. */
#pragma once

#include "kernels/render/volume/shear_warp.h"
#include "render/volume/volume_lighting.h"

/* All zeros is a valid start. */
typedef struct {
    ScratchBuffer coarse_dye, coarse_heat, stack, extents;
    SliceStack layout; /* that the stack has */
    SharedBuffer texels;
    Texture picture;
    double warp[3][3]; /* from the frame's (x, y, 1), each from 0 to 1, to the picture's homogeneous coordinates */
} ShearWarp;

/* Updates `lighting` too, from a coarse copy of the gas. */
bool shear_warp_update(ShearWarp *warp, VolumeLighting *lighting, const RenderFrame *frame, Error *error);
/* For shaders/scene3d/hdr_target.glsl. */
void shear_warp_define(const ShearWarp *warp, ShaderVariant *shader);
void shear_warp_release(ShearWarp *warp, Compute *compute);
