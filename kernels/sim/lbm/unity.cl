/* The files that nearly every scene of this part needs, which are built as one program: see program_get. */
#include "kernels/sim/lbm/block.cl"
#include "kernels/sim/lbm/brush.cl"
#include "kernels/sim/lbm/convert.cl"
#include "kernels/sim/lbm/mover.cl"
#include "kernels/sim/lbm/start.cl"
#include "kernels/sim/lbm/stream.cl"
#include "kernels/sim/lbm/tile_update.cl"
