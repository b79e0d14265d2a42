/* The files that nearly every scene of this part needs, which are built as one program: see program_get. */
#include "kernels/smoke/advect.cl"
#include "kernels/smoke/fire.cl"
#include "kernels/smoke/forces.cl"
#include "kernels/smoke/ghosts.cl"
#include "kernels/smoke/paint.cl"
#include "kernels/smoke/pressure.cl"
#include "kernels/smoke/solids.cl"
