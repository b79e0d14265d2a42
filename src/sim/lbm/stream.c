#include "sim/lbm/stream.h"

#include "sim/lbm/decomposition.h"
#include "sim/lbm/parameters.h"

void lbm_stream(LbmSolver *lbm, int level)
{
    Tiles *tiles = &lbm->tiles;
    HALO_LAUNCH(tiles, level, streamed_planes(tiles, level), lbm_program(lbm, "kernels/sim/lbm/stream.cl"),
                "stream_and_collide", lbm_parameters_at(lbm, level));
}
