/* The kernels that every physically based scene needs, which are built as one program: see program_get. */
#include "kernels/render/pbr/obstacle_volume.cl"
#include "kernels/render/pbr/occlusion.cl"
