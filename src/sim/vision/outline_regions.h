/* Judges each connected region of change as a whole: a visitor, a shadow, or the ghost of someone who has left. */
#pragma once

#include "kernels/sim/vision/outline.h"
#include "sim/vision/outline.h"
#include "sim/vision/regions.h"

/* `marks` and `verdicts` are laid out as a plane is. */
void outline_regions_judge(Regions *regions, const uint32_t *marks, OutlineSettings settings, uint32_t *verdicts);
