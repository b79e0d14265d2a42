/* What strokes and cameras do to the lattice Boltzmann water. Call these before the step that they act in. */
#pragma once

#include "sim/lbm/lbm.h"
#include "sim/stroke.h"
#include "sim/vision/camera_input.h"

void lbm_apply_stroke(LbmSolver *lbm, const Stroke *stroke);
void lbm_follow_camera(LbmSolver *lbm, const CameraInput *camera);
