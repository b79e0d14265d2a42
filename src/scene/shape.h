/* From a scene's parts to the shapes that kernels take. */
#pragma once

#include "kernels/scene/shape.h"
#include "scene/scene.h"

Shape shape_of_part(const Part *part, int dimensions);

/* Widens what is thinner than a cell, so that no fluid passes through it. */
Shape shape_of_obstacle(const Scene *scene, const Part *part);

/* Whether an emitter, sink or pump acts at this simulated time. */
static inline bool part_acts(const Part *part, double time)
{
    return time >= part->start && !(time >= part->stop);
}
