/* Takes water from the cells of one grid to those of another. */
#pragma once

#include "water/parcels.h"

/* Fills the dry parcels `to`. Volume is kept wherever the two grids agree on what is solid. */
bool resample_water(Parcels *to, Parcels *from, Error *error);
