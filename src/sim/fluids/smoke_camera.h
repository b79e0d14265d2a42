/* What a camera does to 2D smoke: its optical flow pushes, and its picture seeps into the dye (Fortin 2011). */
#pragma once

#include "kernels/sim/fluids/crop.h"
#include "sim/smoke/state.h"
#include "sim/vision/camera_input.h"

/* How the cells of a 2D grid lie over a picture whose `pixels` span these sides. */
Crop crop_of(const MacGrid *mac, Grid cells, Grid pixels, const double sides[2]);

/* Call it between the two halves of a step. `picture` is the camera's colour, or the portrait made from it, and `ink`
 * is the dye that moving things leave. */
void smoke_follow_camera(Smoke *smoke, const CameraInput *camera, cl_mem picture, const float ink[3]);
