/* The unity build of the kernels that take the spray one particle at a time. */
#include "kernels/sim/spray/bubbler.cl"
#include "kernels/sim/spray/drops.cl"

#include "kernels/sim/lbm/spray_emit.cl"
#include "kernels/sim/lbm/spray_landing.cl"
#include "kernels/sim/lbm/spray_probe.cl"
