/* The kernels that draw a 3D gas, which are built as one program: see program_get. */
#include "kernels/render/volume/lighting.cl"
#include "kernels/render/volume/shade_cells.cl"
#include "kernels/render/volume/shear_warp.cl"
