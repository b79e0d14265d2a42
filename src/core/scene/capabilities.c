#include "core/scene/capabilities.h"

enum {
    OF_MAC_GRID = FLUID_VOLUME_FIELDS | FLUID_FINE_DYE | FLUID_PAINTED_OBSTACLES,
    OF_LATTICE = FLUID_LIQUID | FLUID_OWN_TIME_STEP | FLUID_CELL_OBSTACLES,
    OF_LBM = OF_LATTICE | FLUID_VOLUME_FIELDS | FLUID_SPRAY | FLUID_DISTRIBUTED,
    OF_SEA = OF_LATTICE | FLUID_HEIGHT_MAP | FLUID_FIXED_GRID,
};

static int capabilities_of(const Scene *scene)
{
    /* No default, so that the compiler names a solver that is missing. */
    switch (scene->solver) {
    case SOLVER_SMOKE: return OF_MAC_GRID | FLUID_TEMPERATURE;
    case SOLVER_LEVELSET: return OF_MAC_GRID | FLUID_LIQUID | FLUID_SPRAY;
    case SOLVER_WATER:
        if (scene->sea_count == 0) return OF_LBM;
        return scene->seas->coupled ? OF_SEA | OF_LBM : OF_SEA;
    }
    return 0;
}

bool scene_has(const Scene *scene, FluidCapability capability)
{
    if (capability == FLUID_PAINTED_OBSTACLES && scene->dimensions != 2) return false;
    return capabilities_of(scene) & (int)capability;
}
