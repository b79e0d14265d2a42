/* The unity build of the smoke solver: one program, since each program costs time at the start. */
#include "kernels/sim/grid/common.cl"
#include "kernels/sim/smoke/combustion.cl"
#include "kernels/sim/smoke/projection.cl"
#include "kernels/sim/smoke/vorticity.cl"
