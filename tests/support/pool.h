/* Measuring water in tests. */
#pragma once

#include <math.h>

#include "sim/lbm/fields.h"
#include "support/fluid.h"

/* Steps until the simulated time is nearest `seconds`. */
void run_until(World *world, double seconds);

/* The fill of any box of cells, as a field of one channel. */
Field fill_in_box(World *world, const int low[3], const int cells[3]);

/* The centroid and the standard deviation of the fill along one axis, in cells from the field's low corner. */
double centre_of(const Field *fill, int axis);
double spread_of(const Field *fill, int axis);

/* The depth in cells of the water in a column of a 2D or 3D field. */
double column_depth(const Field *fill, int x, int z);
