/* All kernels of the optical flow, as one program. */
#include "kernels/vision/candidates.cl"
#include "kernels/vision/equations.cl"
#include "kernels/vision/field.cl"
#include "kernels/vision/gate.cl"
#include "kernels/vision/pyramid.cl"
