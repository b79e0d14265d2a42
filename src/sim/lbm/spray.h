/* Spray: drops and foam as particles (Thürey 2007, 10.3). They are few beside the cells, and live on the host. */
#pragma once

#include "sim/lbm/solver.h"

/* Moves, lands and emits particles. Call it between the two passes of a step. Once in TILE_UPDATE_INTERVAL steps it
 * moves them and queues an exchange with the liquid, whose results it takes REPORT_LAG steps later. */
bool spray_step(LbmSolver *lbm, int stamp, Error *error);
/* Takes those results now, if they are under way. Until then the liquid's mass and the drops' do not add up. No later
 * step depends on when this is called, but the drops that are drawn until then do. All ranks must call it alike. A
 * failure is left in the Compute. */
void spray_settle(LbmSolver *lbm);
/* Returns the mass of all drops, in kg. */
double spray_mass(const Spray *spray);
/* Leaves the spray empty, and fit for use. */
void spray_release(Spray *spray, Compute *compute);

/* spray_motion.c. Advances the particles to the solver's time. */
void spray_advance(LbmSolver *lbm);
/* Gives the tile, and the cell in it, that hold a position. Returns false beyond the bounds. */
bool spray_locate(const LbmSolver *lbm, const float position[3], TileKey *key, int *cell);

/* spray_queries.c. Uploads the queries of the cells that hold particles, and fills in `query_of` and `query_count` of
 * the exchange. Foam that lies outside all tiles ends. */
bool spray_upload_queries(LbmSolver *lbm, Error *error);
