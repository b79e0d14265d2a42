/* What a scene's fluid can do. Code outside the solvers asks for a capability, and never which solver runs. They are
 * known from the scene alone, so that a request can be refused before any device is opened. */
#pragma once

#include "core/scene/scene.h"

typedef enum {
    FLUID_LIQUID = 1 << 0,        /* it has a free surface, a mass and a volume, and can be poured and tilted */
    FLUID_TEMPERATURE = 1 << 1,   /* it has the fields temperature and fuel */
    FLUID_VOLUME_FIELDS = 1 << 2, /* it has velocity, pressure, dye and solid on the domain's grid; a liquid, fill */
    FLUID_HEIGHT_MAP = 1 << 3,    /* it has the fields height and current */
    FLUID_SPRAY = 1 << 4,         /* it can shed drops and foam */
    FLUID_OWN_TIME_STEP = 1 << 5, /* the solver chooses the time step, so a count of steps does not give the time */
    FLUID_FINE_DYE = 1 << 6,      /* its dye has a grid of its own, of `smoke.dye_cells` */
    FLUID_FIXED_GRID = 1 << 7,    /* quality does not change its grid */
    FLUID_PAINTED_OBSTACLES = 1 << 8, /* visitors can paint obstacles into it; only in 2D */
    FLUID_CELL_OBSTACLES = 1 << 9,    /* obstacles cover whole cells, and the lattice limits their speed */
    FLUID_DISTRIBUTED = 1 << 10,      /* MPI ranks can share it */
} FluidCapability;

bool scene_has(const Scene *scene, FluidCapability capability);
