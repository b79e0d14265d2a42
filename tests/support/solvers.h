/* Reaching the solver inside a world, for tests of its own state. Each gives NULL if the world has no such solver. */
#pragma once

#include "sim/fluids/coupled_fluid.h"
#include "sim/fluids/levelset_fluid.h"
#include "sim/fluids/sea_fluid.h"
#include "sim/fluids/smoke_fluid.h"
#include "sim/fluids/table.h"
#include "sim/lbm/fields.h"
#include "sim/world/state.h"
#include "sim/world/view.h"
#include "sim/world/world.h"

static inline Smoke *smoke_of(const World *world)
{
    return world->fluid->type == &smoke_fluid ? ((SmokeFluid *)world->fluid)->smoke : NULL;
}

static inline LevelSet *levelset_of(const World *world)
{
    return world->fluid->type == &levelset_fluid ? ((LevelSetFluid *)world->fluid)->liquid : NULL;
}

static inline MacGrid *mac_of(const World *world)
{
    if (levelset_of(world)) return &levelset_of(world)->mac;
    return smoke_of(world) ? &smoke_of(world)->mac : NULL;
}

static inline LbmSolver *lbm_of(const World *world)
{
    const FluidType *type = world->fluid->type;
    return type == &lbm_fluid || type == &coupled_fluid ? ((LbmFluid *)world->fluid)->water : NULL;
}

static inline Sea *sea_of(const World *world)
{
    if (world->fluid->type == &coupled_fluid) return ((CoupledFluid *)world->fluid)->sea;
    return world->fluid->type == &sea_fluid ? ((SeaFluid *)world->fluid)->sea : NULL;
}
