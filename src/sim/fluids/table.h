/* The solvers that exist. */
#pragma once

#include "sim/fluid.h"

extern const FluidType smoke_fluid, levelset_fluid, lbm_fluid, sea_fluid, coupled_fluid;

/* Ends with NULL. */
extern const FluidType *const fluid_types[];
