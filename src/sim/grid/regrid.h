/* Resampling onto a grid of another resolution over the same domain. */
#pragma once

#include "sim/grid/mac_grid.h"

/* Copies the clock, and resamples the velocity, the pressure and the dye. The velocity then needs a projection. */
void regrid_common_fields(MacGrid *to, const MacGrid *from);

/* Resamples a solver's own field, times `scale`, and fills the ghosts of both buffers. */
void regrid_field(const MacGrid *to, const MacGrid *from, Quantity quantity, cl_mem to_field, cl_mem from_field,
                  double scale);
