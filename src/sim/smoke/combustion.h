/* Fuel and its burning; kernels/sim/smoke/combustion.cl has the equations. */
#pragma once

#include "sim/smoke/state.h"

/* Allocates whichever of `fuel` and `burnt` is missing. */
void combustion_allocate(Smoke *smoke);
void combustion_release(Smoke *smoke);

/* These need the fuel's planes. */
void combustion_burn(Smoke *smoke);
void combustion_add_soot(Smoke *smoke);
/* For `fine_fire`. It adds the soot too. */
void combustion_burn_finely(Smoke *smoke);
