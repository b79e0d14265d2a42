/* Converts a scene to the solver's terms: bounds, memory layout, parameters in lattice units, and brushes. */
#pragma once

#include "core/compute/grid.h"
#include "kernels/sim/lbm/parameters.h"
#include "sim/lbm/solver.h"

/* Where there is no wall, the bounds end at the fall limit on the sides that `gravity` points to. */
Bounds lbm_bounds(const Scene *scene, const Numbers *gravity);
TileLayout lbm_layout(const Scene *scene);
LbmDomain lbm_domain(const LbmSolver *lbm);
bool lbm_walls_move(const Scene *scene);
/* Returns how many AMR levels to use: as many of those asked for as the scene's grid can hold. */
int lbm_level_count(const LbmSolver *lbm);
LbmParameters lbm_parameters_at(const LbmSolver *lbm, int level);
LbmDomain lbm_domain_at(const LbmSolver *lbm, int level);
LbmParameters lbm_parameters(const LbmSolver *lbm);
Triple lbm_lattice_gravity(const LbmSolver *lbm, int level);

/* Returns the brush of an emitter, a sink, a pump or a fill, in SI units. */
LbmBrush lbm_brush_of_part(const Shapes *shapes, const Part *part, int kind);
/* Lists the brushes that fill the domain at the start, and returns their count: one for each of the scene's fills,
 * and a last one for the base layer, if there is one. */
int lbm_initial_fills(const Shapes *shapes, double base_depth, LbmBrush fills[MAX_FILLS]);

/* Gives the box of cells that a shape may touch, within the bounds. Returns false if it is empty. */
bool lbm_cells_of_shape(const Scene *scene, const Bounds *bounds, Shape shape, int margin, int low[3], int high[3]);
