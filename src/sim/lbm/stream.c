#include "sim/lbm/stream.h"

#include "sim/lbm/decomposition.h"
#include "sim/lbm/parameters.h"

void lbm_stream(LbmSolver *lbm, int level)
{
    Tiles *tiles = &lbm->tiles;
    Program *program = lbm_program(lbm, "kernels/sim/lbm/stream.cl");
    const LbmParameters parameters = lbm_parameters_at(lbm, level);
    const bool is_split = lbm->compute->lanes == 1; /* see stream.cl */
    HALO_LAUNCH(tiles, level, streamed_planes(tiles, level), program, is_split ? "stream_bulk" : "stream_and_collide",
                parameters);
    if (is_split) TILES_LAUNCH_CLASS(tiles, level, program, "stream_edges", parameters);
}
