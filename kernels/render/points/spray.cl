/* The unity build of the kernels that draw the spray. */
#include "kernels/render/points/spray_splats.cl"
#include "kernels/render/points/spray_tiles.cl"
