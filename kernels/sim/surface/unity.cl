/* The passes that every kind of liquid shares, which are built as one program: see program_get. */
#include "kernels/sim/surface/finish.cl" /* first, since it sets LANES */

#include "kernels/sim/surface/cubes.cl"
#include "kernels/sim/surface/tiles.cl"
