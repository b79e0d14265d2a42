#include "core/scene/view_plane.h"

#include <string.h>

#include "core/base/vector.h"

ViewPlane view_plane_of(const Scene *scene, double time)
{
    double sides[3];
    scene_sides(scene, sides);
    ViewPlane frame = {{sides[0], sides[1]}, {sides[0] / 2, sides[1] / 2, 0}, {1, 0, 0}, {0, 1, 0}};
    if (scene->dimensions == 2) return frame;
    const ViewCamera camera = orbit_camera(scene, time);
    frame.sides[1] = 2 * camera.spread * camera.distance;
    frame.sides[0] = ORBIT_ASPECT * frame.sides[1];
    memcpy(frame.centre, scene->orbit.target.at, sizeof frame.centre);
    memcpy(frame.right, camera.right, sizeof frame.right);
    memcpy(frame.up, camera.up, sizeof frame.up);
    return frame;
}

void view_plane_point(const ViewPlane *frame, const float position[2], double point[3])
{
    for (int axis = 0; axis < 3; axis++)
        point[axis] = frame->centre[axis] + (position[0] - 0.5) * frame->sides[0] * frame->right[axis] +
                      (0.5 - position[1]) * frame->sides[1] * frame->up[axis];
}

double view_plane_pixel_size(const Scene *scene, const double pixels[2])
{
    const ViewPlane frame = view_plane_of(scene, 0);
    return fmax(frame.sides[0] / pixels[0], frame.sides[1] / pixels[1]);
}

double visitor_speed_limit(const Scene *scene)
{
    const double height = scene->domain.size.at[1];
    return fmax(0.8 * sqrt(vector_length(scene->domain.gravity.at) * height), height);
}
