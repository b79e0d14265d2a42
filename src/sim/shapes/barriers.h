/* The obstacles as barriers, for the kernels that keep paths from crossing them: kernels/sim/shapes/barriers.cl. */
#pragma once

#include "kernels/sim/shapes/barriers.h"
#include "sim/shapes/shapes.h"

/* All of the obstacles, where they are now. */
Barriers shapes_barriers(const Shapes *shapes);
