/* The state of the smoke solver. */
#pragma once

#include "sim/grid/trails.h"

/* What detail_advect keeps for one field. Both buffers are made when first needed, and no result depends on them. */
typedef struct {
    cl_mem spare, flags;
} DetailCarrier;

typedef struct {
    MacGrid mac;
    cl_mem temperature; /* K above ambient */
    bool has_heat;      /* false while that is zero everywhere, and then it costs nothing */
    cl_mem fuel, burnt; /* both NULL until there is fuel; the second is the fuel that burnt in the last step */
    EmitterTrails trails;

    /* kernels/sim/grid/planes.h has the planes. Each is NULL unless the scene asks for it. */
    cl_mem eddies, spare_eddies, noise;
    cl_mem fine_fire;
    cl_mem coat, paper; /* while there is a coat, the dye is pigment; the paper is its height from -1 to 1 */
    cl_mem palette;
    cl_mem pattern; /* of the emitters that heal; a cache, which follows from the scene */
    uint64_t pattern_digest;
    int paper_weave;
    DetailCarrier dye_carrier, fire_carrier, coat_carrier;
} Smoke;
