/* Resampling onto a grid of another resolution. If the domain has other proportions, the fields are stretched. */
#pragma once

#include "core/scene/screen_shape.h"
#include "sim/grid/mac_grid.h"

/* Whether they are. `stretch` gets the new sides over the old. */
static inline bool regrid_stretches(const MacGrid *from, double stretch[3])
{
    return scene_is_stretched(from->scene, from->grid.cells, from->cell_size, stretch);
}

/* Copies the clock, and resamples the velocity, the pressure and the dye. The velocity then needs a projection. */
void regrid_common_fields(MacGrid *to, const MacGrid *from);

/* Resamples a solver's own field, times `scale`, and fills the ghosts of both buffers. */
void regrid_field(const MacGrid *to, const MacGrid *from, Quantity quantity, cl_mem to_field, cl_mem from_field,
                  double scale);
