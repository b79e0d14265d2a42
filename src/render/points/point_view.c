#include "render/points/point_view.h"

#include "core/base/vector.h"

_Static_assert(32 * CLEAR_WORDS >= MAX_OBSTACLES, "a view has a bit for each obstacle");

double pixels_per_metre(const Scene *scene, const Scene3d *scene3d, int height)
{
    double sides[3];
    scene_sides(scene, sides);
    return height / (scene3d ? 2 * scene3d->camera.spread * scene3d->camera.distance : sides[1]);
}

PointView point_view_of(const Scene *scene, const Scene3d *scene3d, int width, int height)
{
    double sides[3];
    scene_sides(scene, sides);
    PointView view = {.to_pixels = {{(float)(width / sides[0])}, {0, (float)(height / sides[1])}}};
    if (!scene3d) return view;
    const ViewCamera eye = scene3d->camera;
    const double focus = height / (2 * eye.spread), middle[3] = {width / 2.0, height / 2.0, 1};
    for (int row = 0; row < 3; row++) {
        double weights[3] = {0};
        vector_add(weights, middle[row] / eye.distance, eye.forward);
        if (row < 2) vector_add(weights, focus / eye.distance, row ? eye.up : eye.right);
        for (int axis = 0; axis < 3; axis++) view.to_pixels[row][axis] = (float)weights[axis];
        view.to_pixels[row][3] = (float)-vector_dot(weights, eye.position);
        view.eye[row] = (float)eye.position[row];
    }
    view.obstacle_count = scene3d->shapes->obstacle_count;
    for (int i = 0; i < view.obstacle_count; i++)
        if (obstacle_kind(scene3d->shapes, &scene3d->environment, i) == OBSTACLE_CLEAR)
            view.clear_obstacles[i / 32] |= 1U << i % 32;
    return view;
}
