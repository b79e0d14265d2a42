/* What lets water play for ever: `water.keep_level` and `water.fade`. */
#pragma once

#include "sim/lbm/solver.h"

/* The surplus is the mass that has entered since the start, less what has left, plus the drift. All zeros is a valid
 * start. */
typedef struct {
    double surplus;               /* kg, as last measured */
    Readback totals;              /* of the tallies, for the next measurement */
    double untallied, tally_mass; /* kg that those totals do not hold, and kg for each of their units */
    double first_mass, drift;     /* kg; the drift is what coarser grids have made or lost, as last audited */
    bool has_first_mass;
    bool drains_lid; /* in each step, until the next measurement */
} LbmUpkeep;

/* Call it before each step. */
void lbm_upkeep_step(LbmUpkeep *upkeep, LbmSolver *lbm);
void lbm_upkeep_warm_up(LbmSolver *lbm);
void lbm_upkeep_serialize(LbmUpkeep *upkeep, LbmSolver *lbm, Archive *archive);
void lbm_upkeep_release(LbmUpkeep *upkeep);
