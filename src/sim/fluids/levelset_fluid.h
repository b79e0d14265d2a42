/* The level-set liquid as a Fluid. */
#pragma once

#include "sim/fluid.h"
#include "sim/levelset/levelset.h"
#include "sim/surface/surface.h"

typedef struct {
    Fluid base;
    LevelSet *liquid;
    Surface *surface; /* NULL until a mesh is asked for */
} LevelSetFluid;
