/* The files that nearly every scene of this part needs, which are built as one program: see program_get. */
#include "kernels/sim/grid/advect.cl"
#include "kernels/sim/grid/fire.cl"
#include "kernels/sim/grid/forces.cl"
#include "kernels/sim/grid/ghosts.cl"
#include "kernels/sim/grid/paint.cl"
#include "kernels/sim/grid/pressure.cl"
#include "kernels/sim/grid/solids.cl"
