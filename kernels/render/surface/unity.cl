/* The kernels that draw a 3D liquid, which are built as one program: see program_get. */
#include "kernels/render/surface/caustics.cl"
#include "kernels/render/surface/fine_caustics.cl"
#include "kernels/render/surface/front_faces.cl"
#include "kernels/render/surface/ground.cl"
#include "kernels/render/surface/ripples.cl"
#include "kernels/render/surface/sun_raster.cl"
#include "kernels/render/surface/volume.cl"
