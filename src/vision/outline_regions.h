/* Judges each connected region of change as a whole: a visitor, a shadow, or the ghost of someone who has left. */
#pragma once

#include <stdint.h>

#include "kernels/vision/outline.h"

typedef struct Regions Regions;

/* NULL if memory ran out. Release it with free(). */
Regions *outline_regions_create(OutlineGrid grid);

/* `marks` and `verdicts` are laid out as a plane is. */
void outline_regions_judge(Regions *regions, const uint32_t *marks, uint32_t *verdicts);
