/* The state of the smoke solver. */
#pragma once

#include "sim/grid/trails.h"

typedef struct {
    MacGrid mac;
    cl_mem temperature; /* K above ambient */
    bool has_heat;      /* false while that is zero everywhere, and then it costs nothing */
    cl_mem fuel, burnt; /* both NULL until there is fuel; the second is the fuel that burnt in the last step */
    EmitterTrails trails;
} Smoke;
