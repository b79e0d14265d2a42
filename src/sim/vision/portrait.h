/* The visitors as a scene shows them: the camera's picture, graded by the keys of [camera], with its mask. */
#pragma once

#include "kernels/sim/vision/portrait.h"
#include "sim/vision/camera_input.h"

/* All zeros is a portrait of nobody. */
typedef struct {
    cl_mem planes; /* as kernels/sim/vision/portrait.h lists them; NULL while the scene has no use for it, or no mask */
    Grid grid;     /* that of the camera's colour */
    int64_t changes;
} Portrait;

/* Call it after each of the camera's pictures. */
void portrait_update(Portrait *portrait, const CameraInput *camera, Compute *compute, const Scene *scene);
void portrait_release(Portrait *portrait, Compute *compute);

/* The camera's colour as the fluid and the particles take it: graded, if the scene has a portrait. */
static inline cl_mem portrait_or_colour(const Portrait *portrait, const CameraInput *camera)
{
    return portrait->planes ? portrait->planes : camera->colour;
}
