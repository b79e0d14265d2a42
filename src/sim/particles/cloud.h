/* One [particles] section on the device. */
#pragma once

#include "core/compute/program.h"
#include "core/scene/particle_settings.h"
#include "kernels/sim/particles/cloud.h"

typedef struct Cloud {
    const CloudSettings *settings; /* in the owner's scene */
    cl_mem state;                  /* laid out as in kernels/sim/particles/cloud.h */
    int count;                     /* of particles in `state`; it takes up the settings' count in the next step */
    uint32_t rng_seed;
    bool has_colours; /* each particle has its own, from a picture or the camera */

    /* A particle's home is its rest position, to which a spring draws it. */
    HomeBox box;
    bool is_on_sdf;
    double plant_sides[3]; /* as in Plant */
    uint64_t fingerprint;  /* a hash of the shape for which the homes were made */
} Cloud;

static inline int cloud_rows(const Cloud *cloud)
{
    return (cloud->count + CLOUD_ROW - 1) / CLOUD_ROW;
}

/* Where one of a particle's values lies in `state`. */
static inline size_t cloud_index(int particle, int plane)
{
    return ((size_t)particle / CLOUD_ROW * CLOUD_PLANES + (size_t)plane) * CLOUD_ROW + (size_t)particle % CLOUD_ROW;
}

static inline Extent cloud_extent(const Cloud *cloud)
{
    return (Extent){CLOUD_ROW, cloud_rows(cloud), 1};
}
