/* Clouds of particles that the smoke's flow carries, and that springs draw home. */
#pragma once

#include "kernels/sim/particles/cloud.h"
#include "sim/grid/smoke.h"

typedef struct {
    const CloudSettings *settings; /* in the owner's scene */
    cl_mem state;                  /* as kernels/sim/particles/cloud.h lays it out */
    int count;                     /* that it holds; the settings' count is taken up in the next step */
    uint32_t rng_seed;
    bool has_colours; /* of its own, from a picture or the camera */

    HomeBox box;
    bool is_on_sdf;
    double plant_sides[3]; /* as in Plant */
    uint64_t fingerprint;  /* of the shape for which the homes were made */
} Cloud;

typedef struct {
    Compute *compute;
    const Scene *scene;
    const Shapes *shapes;
    Cloud clouds[MAX_CLOUDS];
} Particles;

static inline int cloud_rows(const Cloud *cloud)
{
    return (cloud->count + CLOUD_ROW - 1) / CLOUD_ROW;
}

static inline Extent cloud_extent(const Cloud *cloud)
{
    return (Extent){CLOUD_ROW, cloud_rows(cloud), 1};
}

/* What a camera last saw, cropped to fill the domain. `colour` is NULL until it has seen something. */
typedef struct {
    cl_mem colour; /* planes of linear red, green and blue, and the mask; y up, and flipped as the scene asks */
    Grid grid;
} CameraView;

/* For all of the scene's clouds, if it has any. The scene and the shapes are the owner's. */
Particles *particles_create(Compute *compute, const Scene *scene, const Shapes *shapes, Error *error);
void particles_destroy(Particles *particles);

/* Back to the start. */
bool particles_reset(Particles *particles, const Smoke *smoke, Error *error);

/* After each smoke step. It follows the scene's live keys, the clouds' counts, which quality changes, and the shapes'
 * stencils. The smoke may have another grid than in the step before. */
bool particles_step(Particles *particles, const Smoke *smoke, CameraView camera, Error *error);
