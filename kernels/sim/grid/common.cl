/* The kernels that every solver on the MAC grid needs. Each solver's unity.cl builds them together with its own. */
#include "kernels/sim/grid/advect.cl"
#include "kernels/sim/grid/conjugate_gradients.cl"
#include "kernels/sim/grid/faults.cl"
#include "kernels/sim/grid/forces.cl"
#include "kernels/sim/grid/ghosts.cl"
#include "kernels/sim/grid/paint.cl"
#include "kernels/sim/grid/poisson.cl"
#include "kernels/sim/grid/solids.cl"
