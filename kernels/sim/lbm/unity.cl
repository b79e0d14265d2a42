/* The unity build: the kernels that nearly every liquid scene needs are compiled as one program. See program_get. */
#include "kernels/sim/lbm/brush.cl"
#include "kernels/sim/lbm/convert.cl"
#include "kernels/sim/lbm/fields.cl"
#include "kernels/sim/lbm/initialise.cl"
#include "kernels/sim/lbm/mass_balance.cl"
#include "kernels/sim/lbm/moving_boundary.cl"
#include "kernels/sim/lbm/stream.cl"
#include "kernels/sim/lbm/tile_update.cl"
