#include "core/scene/orbit.h"

#include "core/base/vector.h"

static const double degree = M_PI / 180;
static const double margin = 1.04; /* round the domain, in a narrow picture */

ViewCamera orbit_camera(const Scene *scene, double time)
{
    const OrbitSettings *orbit = &scene->orbit;
    ViewCamera camera = {.spread = tan(orbit->lens * degree / 2)};
    vector_add(camera.zenith, -1, scene->domain.gravity.at);
    if (vector_normalise(camera.zenith) == 0) camera.zenith[1] = 1;

    /* A yaw of 0 looks from +z, or from -y if gravity runs along z. */
    const bool z_is_up = fabs(camera.zenith[2]) > 0.95;
    double front[3] = {0, z_is_up ? -1 : 0, z_is_up ? 0 : 1}, side[3], sides[3];
    vector_add(front, -vector_dot(front, camera.zenith), camera.zenith);
    vector_normalise(front);
    vector_cross(side, camera.zenith, front);

    const double yaw = fmod(orbit->yaw + orbit->turn * time, 360) * degree, pitch = orbit->pitch * degree;
    vector_add(camera.forward, -cos(pitch) * cos(yaw), front);
    vector_add(camera.forward, -cos(pitch) * sin(yaw), side);
    vector_add(camera.forward, -sin(pitch), camera.zenith);
    vector_cross(camera.right, camera.forward, camera.zenith);
    vector_normalise(camera.right);
    vector_cross(camera.up, camera.right, camera.forward);

    /* At a zoom of 1, this distance keeps the whole domain in view from any yaw. */
    scene_sides(scene, sides);
    const double across = hypot(sides[0], sides[2]) / 2;
    const double half_height = fmax(0.46 * sides[1] + 0.4 * across, across / ORBIT_ASPECT);
    camera.distance = (half_height / camera.spread + 0.5 * across) / orbit->zoom;
    vector_add(camera.position, 1, orbit->target.at);
    vector_add(camera.position, -camera.distance, camera.forward);
    return camera;
}

/* The greatest tangent of the angle by which a corner of the domain lies to the left or right. */
static double widest_corner(const Scene *scene, const ViewCamera *camera)
{
    double widest = 0;
    for (int corner = 0; corner < 8; corner++) {
        double away[3];
        for (int axis = 0; axis < 3; axis++)
            away[axis] = (corner >> axis & 1) * scene->domain.size.at[axis] - camera->position[axis];
        const double depth = vector_dot(away, camera->forward);
        widest = fmax(widest, depth > 0 ? fabs(vector_dot(away, camera->right)) / depth : INFINITY);
    }
    return widest;
}

double orbit_domain_share(const Scene *scene)
{
    const double turn = scene->orbit.turn;
    double share = 0;
    for (int yaw = 0; yaw < (fabs(turn) > 1e-6 ? 360 : 1); yaw += 15) {
        const ViewCamera camera = orbit_camera(scene, yaw ? yaw / turn : 0);
        share = fmax(share, widest_corner(scene, &camera) / (camera.spread * ORBIT_ASPECT));
    }
    return fmin(ceil(100 * margin * share) / 100, 1);
}

double orbit_frame_heights(const OrbitSettings *orbit, double aspect)
{
    const double heights = orbit->subject * ORBIT_ASPECT / aspect;
    return heights > 1.005 ? heights : 1; /* a size that is 16:9 but for rounding changes nothing */
}

void view_camera_offset(ViewCamera *camera, const OrbitSettings *orbit, const double lens[2], const double shift[2])
{
    double *const sides[2] = {camera->right, camera->up};
    for (int i = 0; i < 2; i++) {
        const double step = lens[i] * orbit->aperture / 2, angle = 2 * camera->spread * shift[i] - step / orbit->focus;
        vector_add(camera->position, step * camera->distance, sides[i]);
        for (int axis = 0; axis < 3; axis++) {
            const double ahead = camera->forward[axis];
            camera->forward[axis] = cos(angle) * ahead + sin(angle) * sides[i][axis];
            sides[i][axis] = cos(angle) * sides[i][axis] - sin(angle) * ahead;
        }
    }
}

void view_camera_ray(const ViewCamera *camera, double x, double y, double direction[3])
{
    for (int axis = 0; axis < 3; axis++)
        direction[axis] = camera->forward[axis] + camera->spread * ((2 * x - 1) * ORBIT_ASPECT * camera->right[axis] +
                                                                    (1 - 2 * y) * camera->up[axis]);
    vector_normalise(direction);
}
