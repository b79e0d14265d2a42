/* The visitors as a scene shows them: the camera's picture, graded by the keys of [camera], with its mask. */
#pragma once

#include "kernels/sim/world/portrait.h"
#include "sim/world/camera_input.h"

/* All zeros is a portrait of nobody. */
typedef struct {
    cl_mem planes; /* as kernels/sim/world/portrait.h lists them; NULL while the scene has no use for it, or no mask */
    Grid grid;     /* that of the mirror's colour */
    int64_t changes;
} Portrait;

/* After each of the mirror's pictures. */
void portrait_update(Portrait *portrait, const CameraInput *camera, Compute *compute, const Scene *scene);
void portrait_release(Portrait *portrait, Compute *compute);

/* portrait_forces.c. Call it within a smoke step, before mirror_step counts down the time that motion lasts. */
void portrait_step(const Portrait *portrait, const CameraInput *camera, Smoke *smoke);
