#include "world/frame.h"

#include <string.h>

#include "base/vector.h"

Frame frame_of(const Scene *scene, double time)
{
    double sides[3];
    scene_sides(scene, sides);
    Frame frame = {{sides[0], sides[1]}, {sides[0] / 2, sides[1] / 2, 0}, {1, 0, 0}, {0, 1, 0}};
    if (scene->dimensions == 2) return frame;
    const Eye eye = orbit_eye(scene, time);
    frame.sides[1] = 2 * eye.spread * eye.distance;
    frame.sides[0] = ORBIT_ASPECT * frame.sides[1];
    memcpy(frame.centre, scene->orbit.target.at, sizeof frame.centre);
    memcpy(frame.right, eye.right, sizeof frame.right);
    memcpy(frame.up, eye.up, sizeof frame.up);
    return frame;
}

void frame_place(const Frame *frame, const float place[2], double point[3])
{
    for (int axis = 0; axis < 3; axis++)
        point[axis] = frame->centre[axis] + (place[0] - 0.5) * frame->sides[0] * frame->right[axis] +
                      (0.5 - place[1]) * frame->sides[1] * frame->up[axis];
}

double frame_pixel_size(const Scene *scene, const double pixels[2])
{
    const Frame frame = frame_of(scene, 0);
    return fmax(frame.sides[0] / pixels[0], frame.sides[1] / pixels[1]);
}

double frame_fastest_push(const Scene *scene)
{
    const double height = scene->domain.size.at[1];
    return fmax(0.8 * sqrt(vector_length(scene->domain.gravity.at) * height), height);
}
