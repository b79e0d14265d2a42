/* How finely a scene is run and drawn, beside how it is written. */
#pragma once

#include "core/scene/scene.h"

/* Each multiplies what the scene says. `pixels` is the share of the picture's side that is drawn, and then enlarged. */
typedef struct {
    double cells, dye_cells, particles, pixels;
} Quality;

/* Rungs of the ladder, from the cheapest. */
enum { RUNG_LOW = 2, RUNG_MEDIUM = 6, RUNG_HIGH = 8, RUNGS };

Quality quality_at(int rung);
bool quality_same(Quality a, Quality b);

/* Sets the counts of `acting` from those of `written`. */
void quality_apply(Scene *acting, const Scene *written, Quality quality);
