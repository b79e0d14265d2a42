/* The colours that players choose from. */
#pragma once

#include "core/base/gradient.h"

enum { PALETTE_COUNT = 7 };

/* Each palette runs from deep to light, so that it also serves as a ramp for heat or speed. Its stops are evenly
 * spaced. Returns its name. */
const char *palette_at(int index, Gradient *palette);

/* The same for single colours, as palettes of one stop. */
const char *palette_swatch_at(int index, Gradient *palette);

/* Spaces the stops evenly from 0 to 1. */
void palette_space_evenly(Gradient *palette);
