/* The files that nearly every scene of this part needs, which are built as one program: see program_get. */
#include "kernels/sea/region.cl"
#include "kernels/sea/step.cl"
#include "kernels/sea/touch.cl"
