#include "sim/fluids/camera_force.h"

#include "core/base/vector.h"
#include "core/scene/view_plane.h"

static const double relaxation_rate = 25; /* 1/s */

float camera_force_share(double seconds)
{
    return (float)-expm1(-relaxation_rate * seconds);
}

Projection camera_force_projection(const CameraInput *camera, const Scene *scene, double time, double seconds)
{
    const ViewPlane plane = view_plane_of(scene, time);
    const double pixel = camera_motion_pixel_size(camera, scene);
    Projection projection = {.speed_scale = (float)scene->camera.force,
                             .max_speed = (float)visitor_speed_limit(scene),
                             .share = camera_force_share(seconds)};
    for (int k = 0; k < 2; k++) {
        const double *direction = k == 0 ? plane.right : plane.up;
        for (int axis = 0; axis < 3; axis++) {
            projection.directions[k][axis] = (float)direction[axis];
            projection.to_pixels[k][axis] = (float)(direction[axis] * scene_cell_size(scene) / pixel);
        }
        projection.to_pixels[k][3] =
            (float)(camera->motion_grid.cells[k] / 2.0 - vector_dot(plane.centre, direction) / pixel);
    }
    return projection;
}
