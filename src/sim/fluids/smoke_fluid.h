/* Smoke, ink and fire as a Fluid. */
#pragma once

#include "sim/fluid.h"
#include "sim/smoke/smoke.h"

typedef struct {
    Fluid base;
    Smoke *smoke;
} SmokeFluid;
