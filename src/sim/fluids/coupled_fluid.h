/* A region of lattice Boltzmann water inside a sea (Thürey 2007, 10), as one Fluid. */
#pragma once

#include "sim/fluids/lbm_fluid.h"
#include "sim/sea/sea.h"

typedef struct {
    LbmFluid region;
    Sea *sea;
} CoupledFluid;
