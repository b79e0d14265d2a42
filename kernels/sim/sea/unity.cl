/* The files that nearly every scene of this part needs, which are built as one program: see program_get. */
#include "kernels/sim/sea/coupling.cl"
#include "kernels/sim/sea/interaction.cl"
#include "kernels/sim/sea/modes.cl"
#include "kernels/sim/sea/step.cl"
