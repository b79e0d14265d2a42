#include "sim/fluids/lbm_forces.h"

#include <string.h>

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/view_plane.h"
#include "sim/fluids/brush.h"
#include "sim/fluids/camera_force.h"

enum { MAX_DABS = 8, CAMERA_INTERVAL = 4 /* steps between two pushes by a camera */ };

static const double relaxation_per_radius = 2.5; /* toward the pointer's velocity, for each radius that it travels */

static const double throwing_share = 1.3; /* how far a pointer may exceed the limit on visitors' speed */

/* Past the limit, a faster stroke still pushes harder, though ever less so. */
static double softly_limited(double speed, double limit)
{
    return speed <= limit ? speed : limit * (1 + throwing_share * tanh((speed / limit - 1) / throwing_share));
}

/* A row of round dabs along the stroke. In 3D each is a cylinder along the line of sight, so that no depth has to be
 * guessed. */
static void push(LbmSolver *lbm, const Stroke *stroke)
{
    const Scene *scene = lbm->scene;
    const ViewPlane plane = view_plane_of(scene, lbm->time);
    double direction[3] = {0};
    vector_add(direction, (stroke->to[0] - stroke->from[0]) * plane.sides[0], plane.right);
    vector_add(direction, (stroke->from[1] - stroke->to[1]) * plane.sides[1], plane.up);
    const double length = vector_normalise(direction),
                 radius = fmax(scene->stir.radius * fmin(plane.sides[0], plane.sides[1]), 1.5 * lbm->cell_size);
    if (length == 0 || scene->stir.force == 0) return;
    const double speed = softly_limited(scene->stir.force * length / stroke->seconds, visitor_speed_limit(scene));
    const ViewCamera camera = orbit_camera(scene, lbm->time);

    const int dabs = (int)clamp(ceil(2 * length / radius), 1, MAX_DABS);
    for (int dab = 0; dab < dabs; dab++) {
        const double fraction = (dab + 0.5) / dabs;
        const double x = stroke->from[0] + fraction * (stroke->to[0] - stroke->from[0]),
                     y = stroke->from[1] + fraction * (stroke->to[1] - stroke->from[1]);
        double centre[3], ray[3] = {0};
        view_plane_point(&plane, (const float[2]){(float)x, (float)y}, centre);
        if (scene->dimensions == 3) view_camera_ray(&camera, x, y, ray);
        LbmBrush brush = {BRUSH_PUSH,
                          {.radius = (float)radius},
                          .grip = (float)-expm1(-relaxation_per_radius * length / dabs / radius),
                          .is_soft = 1};
        for (int axis = 0; axis < 3; axis++) {
            brush.shape.centre[axis] = (float)centre[axis];
            brush.axis[axis] = (float)ray[axis];
            brush.velocity[axis] = (float)(speed * direction[axis]);
        }
        lbm_add_brush(lbm, brush);
    }
}

static void pour(LbmSolver *lbm, const Stroke *stroke)
{
    const Drop drop = brush_drop(lbm->scene, lbm->time, stroke, lbm->scene->water.drop_radius);
    LbmBrush brush = {BRUSH_POUR, drop.shape, .grip = 1};
    memcpy(brush.velocity, drop.velocity, sizeof drop.velocity);
    if (stroke->tool == TOOL_DROP && !isnan(lbm->scene->water.drop_speed))
        glm_vec3_scale_as(brush.velocity, (float)lbm->scene->water.drop_speed, brush.velocity);
    memcpy(brush.dye, drop.dye, sizeof drop.dye);
    lbm_add_brush(lbm, brush);
}

void lbm_apply_stroke(LbmSolver *lbm, const Stroke *stroke)
{
    if (stroke->tool == TOOL_BRUSH)
        push(lbm, stroke);
    else
        pour(lbm, stroke);
}

void lbm_follow_camera(LbmSolver *lbm, const CameraInput *camera)
{
    const Scene *scene = lbm->scene;
    if (camera->motion_seconds <= 0 || lbm->steps % CAMERA_INTERVAL != 0 || scene->camera.force == 0) return;
    const double unit = lbm_speed_unit(lbm);
    Projection projection = camera_force_projection(camera, scene, lbm->time, CAMERA_INTERVAL * lbm->time_step);
    projection.speed_scale /= (float)unit;
    projection.max_speed = (float)fmin(visitor_speed_limit(scene) / unit, scene->water.lattice_speed);
    compute_stage(lbm->compute, "mirror");
    TILES_LAUNCH(&lbm->tiles, lbm_program(lbm, "kernels/sim/fluids/lbm_camera.cl"), "water_follows_motion",
                 camera->motion, camera->motion_grid, projection);
}
