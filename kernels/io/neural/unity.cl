/* Every network needs both kernels, so they are built as one program. */
#include "kernels/io/neural/input.cl"
#include "kernels/io/neural/layers.cl"
