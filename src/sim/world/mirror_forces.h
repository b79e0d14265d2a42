/* What the files that let a camera act on 2D smoke share. */
#pragma once

#include "kernels/sim/world/mirror.h"
#include "sim/grid/smoke.h"

/* How the cells of a 2D grid lie over a picture whose `pixels` span these sides. */
Crop crop_of(const Smoke *smoke, Grid cells, Grid pixels, const double sides[2]);
