/* The unity build: both kernels of a step are compiled as one program. See program_get. */
#include "kernels/sim/bodies/find_contacts.cl"
#include "kernels/sim/bodies/step.cl"
