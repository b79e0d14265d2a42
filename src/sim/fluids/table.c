#include "sim/fluids/table.h"

const FluidType *const fluid_types[] = {&smoke_fluid, &levelset_fluid, &lbm_fluid, &sea_fluid, &coupled_fluid, NULL};
