#include "sim/fluids/sea_forces.h"

#include "core/base/vector.h"
#include "core/scene/orbit.h"
#include "sim/fluids/camera_force.h"

enum { MAX_DABS = 16 };

static const double drip_rate = 8;      /* pouring lets this many drops fall in a second */
static const float camera_gain = 0.25F; /* of a visitor's speed, and at most of the waves', that the sea takes on */

/* Where the pointer's ray meets the sea's level at rest, along x and z. False if it points at the sky. */
static bool intersect_surface(const Sea *sea, const ViewCamera *camera, double x, double y, double position[2])
{
    double ray[3];
    view_camera_ray(camera, x, y, ray);
    const double distance = (sea->settings->depth - camera->position[1]) / ray[1];
    for (int k = 0; k < 2; k++) position[k] = camera->position[2 * k] + distance * ray[2 * k];
    return distance > 0 && distance < 1e3 * camera->distance;
}

bool sea_apply_stroke(Sea *sea, const Stroke *stroke, double time)
{
    const Scene *scene = sea->scene;
    const ViewCamera camera = orbit_camera(scene, time);
    double from[2], to[2], box[2][2];
    if (!intersect_surface(sea, &camera, stroke->to[0], stroke->to[1], to)) return false;
    sea_region_box(sea, box);
    if (to[0] > box[0][0] && to[0] < box[1][0] && to[1] > box[0][1] && to[1] < box[1][1]) return false;
    const double radius = sea->settings->drop_radius;
    if (stroke->tool == TOOL_DROP) sea_dent(sea, to, radius, 0.6 * radius);
    if (stroke->tool == TOOL_POUR && ceil((time + stroke->seconds) * drip_rate) > ceil(time * drip_rate))
        sea_dent(sea, to, radius, 0.3 * radius);
    if (stroke->tool != TOOL_BRUSH || !intersect_surface(sea, &camera, stroke->from[0], stroke->from[1], from))
        return true;
    /* A finger leaves a furrow, whose sides run out as waves. */
    const double length = hypot(to[0] - from[0], to[1] - from[1]),
                 width = fmax(scene->stir.radius * camera.spread * camera.distance, radius);
    const int dabs = (int)clamp(ceil(4 * length / width), 1, MAX_DABS);
    for (int dab = 0; dab < dabs && length > 0; dab++) {
        const double fraction = (dab + 0.5) / dabs;
        sea_dent(sea, (const double[2]){from[0] + fraction * (to[0] - from[0]), from[1] + fraction * (to[1] - from[1])},
                 width, 0.7 * scene->stir.force * fmin(length / dabs, width / 4));
    }
    return true;
}

void sea_follow_camera(Sea *sea, const CameraInput *camera)
{
    if (camera->motion_seconds <= 0) return;
    Projection projection = camera_force_projection(camera, sea->scene, sea_time(sea), sea->time_step);
    projection.speed_scale *= camera_gain / sea->position.speed_unit;
    projection.max_speed = camera_gain * (float)sea->wave_speed / sea->position.speed_unit;
    sea_damp_sound(sea);
    compute_stage(sea->compute, "mirror");
    LAUNCH(sea_program(sea, "kernels/sim/sea/interaction.cl"), "sea_follows_motion", grid_extent(sea->grid, 0),
           sea->newer, sea->grid, (int)(sea->position.depth / sea->position.cell_size), camera->motion,
           camera->motion_grid, projection);
}
