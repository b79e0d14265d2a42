/* The files that every layer of particles needs, which are built as one program: see program_get. */
#include "kernels/render/points/splat.cl"
#include "kernels/render/points/sprites.cl"
