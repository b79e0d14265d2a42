#include "water/water.h"

bool water_regrid(Water *water, Error *error)
{
    (void)water;
    return REFUSE(error, "water keeps its grid");
}
