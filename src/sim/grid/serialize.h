/* The checkpoint records of a solver on the MAC grid. Fields are stored as they lie on the device, with their ghosts.
 */
#pragma once

#include "sim/grid/mac_grid.h"

/* All solvers on the grid write the same list of records, in which their own lie between the grid's. A solver leaves
 * NULL what it does not have. */
typedef struct {
    bool has_heat;
    cl_mem temperature; /* this record is never absent */
    cl_mem fuel, burnt, phi, open_fractions;
} SolverRecords;

/* Writes or reads all that later steps depend on; the shapes must come first. Reading allocates or releases the
 * solver's planes as the checkpoint has them, so the solver then takes them back from `own`, and checks them. */
void mac_grid_serialize(MacGrid *mac, SolverRecords *own, Archive *archive);
