/* Converts a scene's parts to the Shape structs that kernels take. */
#pragma once

#include "core/scene/scene.h"
#include "kernels/core/scene/shape.h"

Shape shape_of_domain(const Scene *scene);

/* A part with an SDF gives the box that the SDF is fitted into. A part with no shape gives the whole domain. */
Shape shape_of_part(const Scene *scene, const Part *part);

/* Also widens an obstacle that is thinner than a cell, so that no fluid leaks through it. */
Shape shape_of_obstacle(const Scene *scene, const Part *part, bool has_moved);
