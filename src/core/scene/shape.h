/* From a scene's parts to the shapes that kernels take. */
#pragma once

#include "core/scene/scene.h"
#include "kernels/core/scene/shape.h"

Shape shape_of_domain(const Scene *scene);

/* For a stencil, the box that it is to be fitted into; for a part with no shape, the domain. */
Shape shape_of_part(const Scene *scene, const Part *part);

/* Widens what is thinner than a cell, so that no fluid passes through it. */
Shape shape_of_obstacle(const Scene *scene, const Part *part, bool has_moved);
