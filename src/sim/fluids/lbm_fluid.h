/* The lattice Boltzmann water, with the rigid bodies that float in it, as a Fluid. The coupled fluid extends it. */
#pragma once

#include "sim/bodies/bodies.h"
#include "sim/fluid.h"
#include "sim/fluids/lbm_upkeep.h"
#include "sim/surface/surface.h"

typedef struct {
    Fluid base;
    LbmSolver *water;
    Bodies *bodies;   /* NULL if nothing floats */
    Surface *surface; /* NULL until a mesh is asked for */
    LbmUpkeep upkeep;
} LbmFluid;

/* These are as in FluidType, for any fluid whose struct starts with an LbmFluid. */
bool lbm_fluid_create(Fluid *fluid, LbmOptions options, Error *error);
void lbm_fluid_destroy(Fluid *fluid);
bool lbm_fluid_reset(Fluid *fluid, Error *error);
FluidClock lbm_fluid_clock(const Fluid *fluid);
void lbm_fluid_measure(Fluid *fluid, FluidStat stat, FluidStats *stats);
bool lbm_fluid_read_field(Fluid *fluid, FieldName name, Field *field, Error *error);
FluidOutputs lbm_fluid_outputs(const Fluid *fluid);
bool lbm_fluid_warm_up(Fluid *fluid, Error *error);
bool lbm_fluid_check_memory(const Fluid *fluid, Error *error);
cl_mem lbm_fluid_read_block(Fluid *fluid, BlockContent content, const int low[3], const int cells[3]);
bool lbm_fluid_read_layers(Fluid *fluid, FieldName name, int first, int count, Field *field, Error *error);
Surface *lbm_fluid_surface(Fluid *fluid, Error *error);

/* A step, for a caller that has applied the input's strokes. */
bool lbm_fluid_advance(LbmFluid *self, const FluidInput *input, Error *error);

#define LBM_INSTABILITY_CURE "raise water.smagorinsky, or lower water.lattice_speed"
