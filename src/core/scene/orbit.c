#include "core/scene/orbit.h"

#include "core/base/vector.h"

static const double degree = M_PI / 180;

ViewCamera orbit_camera(const Scene *scene, double time)
{
    const OrbitSettings *orbit = &scene->orbit;
    ViewCamera eye = {.spread = tan(orbit->lens * degree / 2)};
    vector_add(eye.zenith, -1, scene->domain.gravity.at);
    if (vector_normalise(eye.zenith) == 0) eye.zenith[1] = 1;

    /* The front is +z, or where gravity runs along z, -y. */
    const bool z_is_up = fabs(eye.zenith[2]) > 0.95;
    double front[3] = {0, z_is_up ? -1 : 0, z_is_up ? 0 : 1}, side[3], sides[3];
    vector_add(front, -vector_dot(front, eye.zenith), eye.zenith);
    vector_normalise(front);
    vector_cross(side, eye.zenith, front);

    const double yaw = fmod(orbit->yaw + orbit->turn * time, 360) * degree, pitch = orbit->pitch * degree;
    vector_add(eye.forward, -cos(pitch) * cos(yaw), front);
    vector_add(eye.forward, -cos(pitch) * sin(yaw), side);
    vector_add(eye.forward, -sin(pitch), eye.zenith);
    vector_cross(eye.right, eye.forward, eye.zenith);
    vector_normalise(eye.right);
    vector_cross(eye.up, eye.right, eye.forward);

    /* The domain fits from any yaw. */
    scene_sides(scene, sides);
    const double across = hypot(sides[0], sides[2]) / 2;
    const double half_height = fmax(0.46 * sides[1] + 0.4 * across, across / ORBIT_ASPECT);
    eye.distance = (half_height / eye.spread + 0.5 * across) / orbit->zoom;
    vector_add(eye.position, 1, orbit->target.at);
    vector_add(eye.position, -eye.distance, eye.forward);
    return eye;
}

void view_camera_ray(const ViewCamera *eye, double x, double y, double direction[3])
{
    for (int axis = 0; axis < 3; axis++)
        direction[axis] = eye->forward[axis] +
                          eye->spread * ((2 * x - 1) * ORBIT_ASPECT * eye->right[axis] + (1 - 2 * y) * eye->up[axis]);
    vector_normalise(direction);
}
