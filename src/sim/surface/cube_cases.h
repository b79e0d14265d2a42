/* The case table of marching cubes (Lorensen and Cline 1987), derived from one rule for a cube's faces. */
#pragma once

#include "kernels/sim/surface/records.h"

/* Bit c of `inside` says that corner c is in the water. */
CubeCase cube_case(int inside);
