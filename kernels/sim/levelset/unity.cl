/* The unity build of the level-set solver: one program, since each program costs time at the start. */
#define HAS_FREE_SURFACE 1
#include "kernels/sim/grid/common.cl"
#include "kernels/sim/levelset/columns.cl"
#include "kernels/sim/levelset/combine.cl"
#include "kernels/sim/levelset/inflow.cl"
#include "kernels/sim/levelset/phi.cl"
#include "kernels/sim/levelset/projection.cl"
#include "kernels/sim/levelset/spray_plan.cl"
