/* Time-step control: the CFL condition and the other stability limits of the liquid (compare Thürey 2007, ch. 6). */
#pragma once

#include "sim/lbm/solver.h"

/* Returns the longest stable step in s, for liquid of this speed in m/s and this depth along gravity in cells. */
double time_step_limit(const Scene *scene, double speed, double depth);

/* Returns the step to start with, from the scene's fills and a base layer of this depth in m. */
double time_step_first(const Scene *scene, double base_depth);

/* Returns the step to go on with after a tile update. It shrinks at once and grows slowly. */
double time_step_next(const LbmSolver *lbm);
/* Returns the share of its mass on account that a cell takes back in a tile update: see kernels/sim/lbm/rescale.cl. */
double time_step_released_share(const LbmSolver *lbm);
/* Returns the step to go on with between two tile updates, if it must shrink for the queued brushes. */
double time_step_for_brushes(const LbmSolver *lbm);

/* An estimate of the cost from the scene alone, at its most violent moment. */
typedef struct {
    double steps_per_second, wet_cells;
} LbmCost;

LbmCost estimate_lbm_cost(const Scene *scene);
