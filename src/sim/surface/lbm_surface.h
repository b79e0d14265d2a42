/* The surface of lattice Boltzmann water. */
#pragma once

#include "sim/lbm/lbm.h"
#include "sim/surface/surface.h"

/* The water must outlive the surface. */
Surface *lbm_surface_create(LbmSolver *lbm, Error *error);
