/* What the visitors' bodies do to 2D smoke, whether they move or not: they hold dye and heat, and stir the air. */
#pragma once

#include "sim/smoke/smoke.h"
#include "sim/vision/portrait.h"

/* Call it between the two halves of a step. */
void smoke_follow_portrait(Smoke *smoke, const Portrait *portrait, const CameraInput *camera);
