/* What a stroke does to each solver. */
#pragma once

#include "smoke/smoke.h"
#include "water/water.h"
#include "world/stroke.h"

void stir_colour(const StirSettings *settings, double shade, float colour[3]);
void stir_smoke(Smoke *smoke, const Stroke *stroke);
void stir_water(Water *water, const Stroke *stroke);
void stir_levelset(Smoke *smoke, const Stroke *stroke);
