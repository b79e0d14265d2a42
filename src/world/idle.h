/* Unseen hands that stir while nobody plays. Their strokes follow from the seed and the step alone. */
#pragma once

#include <stdint.h>

#include "scene/scene.h"
#include "world/stroke.h"

/* What a brush does in this step, if anything. `last_stirred` is the step of a visitor's last stroke, or -1. */
bool idle_stroke(const Scene *scene, int brush, int64_t step, double time_step, int64_t last_stirred, Stroke *stroke);
