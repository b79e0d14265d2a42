/* Quality levels, which scale a scene's resolution and particle counts. */
#pragma once

#include "core/scene/scene.h"

/* Factors on the scene's own counts. `pixels` is the render scale: the picture is drawn smaller, and then enlarged. */
typedef struct {
    double cells, dye_cells, particles, pixels;
    bool keeps_look; /* as the program's worlds do; the library's refinement only multiplies the counts */
} Quality;

/* The rungs of the quality ladder count from the cheapest, which is 0. */
enum { RUNG_LOW = 2, RUNG_MEDIUM = 6, RUNG_HIGH = 8, RUNG_ULTRA = 32, RUNGS };

/* The largest picture whose pixels the dye follows. */
enum { LARGEST_PICTURE_WIDTH = 3840, LARGEST_PICTURE_HEIGHT = 2160 };

/* The rungs up to RUNG_HIGH, which are the same for every scene. */
Quality quality_at(int rung);
/* Any rung. Above RUNG_HIGH each factor grows until it meets a limit that depends on the scene as it is written, and
 * for dye and particles on the size of the picture in pixels. At RUNG_ULTRA all have met theirs. */
Quality quality_for_scene(const Scene *written, int rung, const int picture[2]);
bool quality_same(Quality a, Quality b);

/* Sets the counts of cells and particles of `acting` to those of `written`, scaled by the quality. With `keeps_look`, a
 * grid above RUNG_HIGH also gets more spray and weaker vorticity confinement. */
void quality_apply(Scene *acting, const Scene *written, Quality quality);
