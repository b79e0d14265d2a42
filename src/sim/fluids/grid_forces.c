#include "sim/fluids/grid_forces.h"

#include "core/base/vector.h"
#include "core/scene/pigment.h"
#include "core/scene/view_plane.h"
#include "sim/control/grid.h"
#include "sim/fluids/brush.h"
#include "sim/fluids/camera_force.h"

static const double shades_in_brush = 0.25; /* of the palette, from edge to edge */

/* The line of sight through the stroke, made perpendicular to the stroke's displacement. */
static void find_sight(const Scene *scene, double time, const Stroke *stroke, const double displacement[3],
                       double sight[3])
{
    const ViewCamera camera = orbit_camera(scene, time);
    view_camera_ray(&camera, stroke->from[0], stroke->from[1], sight);
    vector_add(sight, -vector_dot(sight, displacement) / fmax(vector_dot(displacement, displacement), 1e-30),
               displacement);
    vector_normalise(sight);
}

GridStroke grid_stroke_of(const MacGrid *mac, const Stroke *stroke, BrushLimits limits)
{
    const Scene *scene = mac->scene;
    const StirSettings *settings = &scene->stir;
    const double time = mac_grid_time(mac);
    const ViewPlane plane = view_plane_of(scene, time);
    GridStroke drawn = {.radius = fmax(settings->radius * fmin(plane.sides[0], plane.sides[1]), limits.least_radius),
                        .seconds = stroke->seconds,
                        .pushes = settings->force > 0,
                        .colours = stroke->ink > 0 && settings->dye > 0};
    view_plane_point(&plane, stroke->from, drawn.from);
    view_plane_point(&plane, stroke->to, drawn.to);
    double displacement[3];
    for (int axis = 0; axis < 3; axis++) displacement[axis] = drawn.to[axis] - drawn.from[axis];
    if (scene->dimensions == 3) find_sight(scene, time, stroke, displacement, drawn.sight);
    const double seconds = fmax(stroke->seconds, vector_length(displacement) / limits.top_speed);
    for (int axis = 0; axis < 3 && seconds > 0; axis++)
        drawn.velocity[axis] = (float)(settings->force * displacement[axis] / seconds);
    drawn.streaks = (float)settings->streaks;
    drawn.thickness = (float)settings->dye;
    drawn.bristles = (float)settings->bristles;
    drawn.splay = 14 * stroke->shade; /* so that no two strokes have the same grooves */
    const bool is_paint = scene_has_pigment(scene);
    if (is_paint && drawn.colours) drawn.radius = fmax(drawn.radius * fmin(stroke->ink, 1), limits.least_radius);
    for (int edge = 0; edge < 2; edge++) {
        const double shade = stroke->shade + (edge - 0.5) * shades_in_brush * settings->streaks;
        if (is_paint)
            brush_paint(scene, shade, drawn.dye[edge]);
        else
            brush_colour(settings, shade, drawn.dye[edge]);
    }
    return drawn;
}

void grid_follow_camera(MacGrid *mac, const CameraInput *camera)
{
    if (camera->motion_seconds <= 0 || mac->scene->camera.force <= 0) return;
    const FluidClock clock = grid_clock(mac);
    compute_stage(mac->compute, "mirror");
    LAUNCH(mac_grid_program(mac, "kernels/sim/fluids/grid_camera.cl"), "grid_follows_motion", grid_extent(mac->grid, 0),
           mac->velocity, mac->grid, camera->motion, camera->motion_grid,
           camera_force_projection(camera, mac->scene, clock.time, clock.time_step));
}

bool grid_apply_controls(MacGrid *mac, cl_mem phi, Control *controls, Error *error)
{
    for (int i = 0; i < mac->scene->control_count; i++)
        if (!control_grid(&controls[i], &mac->scene->controls[i], mac, phi, error)) return false;
    return true;
}
