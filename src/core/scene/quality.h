/* Quality levels, which scale a scene's resolution and particle counts. */
#pragma once

#include "core/scene/scene.h"

/* Factors on the scene's own counts. `pixels` is the render scale: the picture is drawn smaller, and then enlarged. */
typedef struct {
    double cells, dye_cells, particles, pixels;
} Quality;

/* The rungs of the quality ladder count from the cheapest, which is 0. */
enum { RUNG_LOW = 2, RUNG_MEDIUM = 6, RUNG_HIGH = 8, RUNGS };

Quality quality_at(int rung);
bool quality_same(Quality a, Quality b);

/* Sets the cell and particle counts of `acting` to those of `written`, scaled by the quality. */
void quality_apply(Scene *acting, const Scene *written, Quality quality);
