/* The view that kernels need to put points into a picture. `scene3d` is NULL in 2D. */
#pragma once

#include "kernels/render/points/point_view.h"
#include "render/scene3d/scene3d.h"

PointView point_view_of(const Scene *scene, const Scene3d *scene3d, int width, int height);
/* In 3D it holds at the orbit's target. */
double pixels_per_metre(const Scene *scene, const Scene3d *scene3d, int height);
