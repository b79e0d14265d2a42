/* The sea, alone, as a Fluid. */
#pragma once

#include "sim/fluid.h"
#include "sim/sea/sea.h"

typedef struct {
    Fluid base;
    Sea *sea;
} SeaFluid;

/* The coupled fluid has these too. The first sets only STAT_SEA_LEVEL or STAT_SEA_LIMITED. */
void sea_measure(Sea *sea, FluidStat stat, FluidStats *stats);
HeightMap sea_height_map(const Sea *sea);
const char *sea_warning(Fluid *fluid);
