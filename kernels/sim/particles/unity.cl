/* The files that nearly every scene of this part needs, which are built as one program: see program_get. */
#include "kernels/sim/particles/homes.cl"
#include "kernels/sim/particles/move.cl"
