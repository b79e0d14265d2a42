/* The kernels that draw a height map, which are built as one program: see program_get. */
#include "kernels/render/height_map/sheet.cl"
#include "kernels/render/height_map/slopes.cl"
#include "kernels/render/surface/ripples.cl"
