/* What a stroke does to each solver. */
#pragma once

#include "sim/grid/smoke.h"
#include "sim/lbm/water.h"
#include "sim/sea/sea.h"
#include "sim/stroke.h"

void stir_colour(const StirSettings *settings, double shade, float colour[3]);
void stir_smoke(Smoke *smoke, const Stroke *stroke);
/* False if it is meant for the 3D region. */
bool stir_sea(Sea *sea, const Stroke *stroke, double time);
void stir_water(Water *water, const Stroke *stroke);
void stir_levelset(Smoke *smoke, const Stroke *stroke);
