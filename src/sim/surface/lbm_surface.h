/* The surface of lattice Boltzmann water. */
#pragma once

#include "sim/lbm/water.h"
#include "sim/surface/surface.h"

/* The water must outlive the surface. */
Surface *lbm_surface_create(Water *water, Error *error);
