/* The files that nearly every scene of this part needs, which are built as one program: see program_get. */
#include "kernels/water/brush.cl"
#include "kernels/water/convert.cl"
#include "kernels/water/mover.cl"
#include "kernels/water/start.cl"
#include "kernels/water/stream.cl"
#include "kernels/water/survey.cl"
#include "kernels/water/window.cl"
