/* Idle brushes, which stir while nobody plays. Their strokes follow from the seed and the time alone. */
#pragma once

#include "core/scene/scene.h"
#include "sim/stroke.h"

/* What a brush does in this step, if anything. Times are simulated; `last_stirred` is that of a visitor's last stroke.
 */
bool idle_stroke(const Scene *scene, int brush, double now, double time_step, double last_stirred, Stroke *stroke);
