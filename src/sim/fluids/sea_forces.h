/* What strokes and cameras do to the sea. Call these before the step that they act in. */
#pragma once

#include "sim/sea/sea.h"
#include "sim/stroke.h"
#include "sim/vision/camera_input.h"

/* Gives false, and does nothing, if the stroke points at the sky or at the 3D region. `time` is simulated. */
bool sea_apply_stroke(Sea *sea, const Stroke *stroke, double time);
void sea_follow_camera(Sea *sea, const CameraInput *camera);
