#include "sim/fluids/brush.h"

#include "core/base/vector.h"
#include "core/scene/view_plane.h"

void brush_colour(const StirSettings *settings, double shade, float colour[3])
{
    gradient_colour(&settings->palette, fabs(remainder(shade, 2)), colour);
    for (int channel = 0; channel < 3; channel++) colour[channel] *= (float)settings->dye;
}

/* Under the pointer, and clear of the walls. In 3D it is near the top of the domain, above the point where the
 * pointer's ray meets the level of the camera's target. */
static void find_drop_position(const Scene *scene, double time, const Stroke *stroke, double radius, double position[3])
{
    const ViewPlane plane = view_plane_of(scene, time);
    double sides[3], ray[3];
    scene_sides(scene, sides);
    view_plane_point(&plane, stroke->to, position);
    if (scene->dimensions == 3) {
        const ViewCamera camera = orbit_camera(scene, time);
        view_camera_ray(&camera, stroke->to[0], stroke->to[1], ray);
        const double to_level = (scene->orbit.target.at[1] - position[1]) / ray[1];
        if (fabs(to_level) < vector_length(sides) / 2) vector_add(position, to_level, ray);
        position[1] = fmax(position[1], sides[1] - 1.5 * radius);
    }
    for (int wall = 0; wall < scene->wall_count; wall++) {
        const int axis = wall / 2;
        if (scene->walls[wall].type == WALL_NONE) continue;
        position[axis] =
            wall % 2 ? fmin(position[axis], sides[axis] - 1.2 * radius) : fmax(position[axis], 1.2 * radius);
    }
}

Drop brush_drop(const Scene *scene, double time, const Stroke *stroke, double drop_radius)
{
    const bool pours = stroke->tool == TOOL_POUR;
    const double radius = fmax(drop_radius * (pours ? 0.65 : 1), 1.5 * scene_cell_size(scene));
    double position[3], down[3] = {0};
    find_drop_position(scene, time, stroke, radius, position);
    vector_add(down, 1, scene->domain.gravity.at);
    /* A pour has the speed of a fall through its own radius, √(2 g r), and a drop half of that. */
    const double speed = sqrt(2 * vector_normalise(down) * radius) * (pours ? 1 : 0.5);
    Drop drop = {.shape.radius = (float)radius};
    for (int axis = 0; axis < 3; axis++) {
        drop.shape.centre[axis] = (float)position[axis];
        drop.velocity[axis] = (float)(speed * down[axis]);
    }
    if (stroke->ink > 0) brush_colour(&scene->stir, stroke->shade, drop.dye);
    return drop;
}
