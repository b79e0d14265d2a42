/* Every network needs both kernels, so they are built as one program. */
#include "kernels/neural/input.cl"
#include "kernels/neural/layers.cl"
