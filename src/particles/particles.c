#include "particles/particles.h"

#include <stdlib.h>

Particles *particles_create(Compute *compute, const Scene *scene, const Shapes *shapes, Error *error)
{
    (void)compute, (void)scene, (void)shapes, (void)error;
    return malloc(1);
}

void particles_destroy(Particles *particles)
{
    free(particles);
}

bool particles_reset(Particles *particles, const Smoke *smoke, Error *error)
{
    (void)particles, (void)smoke, (void)error;
    return true;
}

bool particles_step(Particles *particles, const Smoke *smoke, CameraView camera, Error *error)
{
    (void)particles, (void)smoke, (void)camera, (void)error;
    return true;
}
