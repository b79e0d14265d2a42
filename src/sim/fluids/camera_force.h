/* How the optical flow that a camera sees pushes a fluid, for any solver. */
#pragma once

#include "kernels/sim/vision/projection.h"
#include "sim/vision/camera_input.h"

/* The share of the way from its own velocity to that of the optical flow that the fluid goes in these seconds. */
float camera_force_share(double seconds);

/* Projects the optical flow through the domain along the line of sight, for a push that lasts these seconds from
 * this simulated time. Speeds are in m/s. */
Projection camera_force_projection(const CameraInput *camera, const Scene *scene, double time, double seconds);
