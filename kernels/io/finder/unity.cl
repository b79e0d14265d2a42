/* The kernels that every mask needs, as one program. */
#include "kernels/io/finder/mask.cl"
#include "kernels/io/finder/mask_regions.cl"
