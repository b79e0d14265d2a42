/* The files that nearly every scene of this part needs, which are built as one program: see program_get. */
#include "kernels/particles/homes.cl"
#include "kernels/particles/marks.cl"
#include "kernels/particles/move.cl"
