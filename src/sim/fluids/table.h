/* The solvers that exist. */
#pragma once

#include "sim/fluid.h"

extern const FluidType smoke_fluid, levelset_fluid, lbm_fluid, sea_fluid, coupled_fluid;

/* Ends with NULL. */
extern const FluidType *const fluid_types[];

/* The first in the table that serves the scene; NULL if none does. */
static inline const FluidType *fluid_type_for(const Scene *scene)
{
    const FluidType *const *row = fluid_types;
    while (*row && !(*row)->serves(scene)) row++;
    return *row;
}
