#include "sim/fluids/brush.h"

#include "core/base/vector.h"
#include "core/scene/pigment.h"
#include "core/scene/view_plane.h"

void brush_colour(const StirSettings *settings, double shade, float colour[3])
{
    gradient_colour(&settings->palette, fabs(remainder(shade, 2)), colour);
    for (int channel = 0; channel < 3; channel++) colour[channel] *= (float)settings->dye;
}

void brush_paint(const Scene *scene, double shade, float colour[3])
{
    const Gradient *palette = &scene->stir.palette;
    const double position = fabs(remainder(shade, 2));
    int above = 0;
    while (above < palette->count - 1 && palette->stops[above][0] < position) above++;
    const double *stops[2] = {palette->stops[max_int(above - 1, 0)], palette->stops[above]};
    const double between = stops[1][0] > stops[0][0] ? (position - stops[0][0]) / (stops[1][0] - stops[0][0]) : 1;
    /* Paints mix in the middle third between their stops, unless they are to stay apart. */
    const double share = scene->paint.separation > 0 ? between > 0.5 : clamp(3 * between - 1, 0, 1);
    float mixture[3] = {0}, pure[3];
    for (int i = 0; i < 2; i++) {
        pigment_of((const float[3]){(float)stops[i][1], (float)stops[i][2], (float)stops[i][3]}, pure);
        for (int k = 0; k < 3; k++) mixture[k] += (float)(i ? share : 1 - share) * pure[k];
    }
    pigment_colour(mixture, colour);
    for (int channel = 0; channel < 3; channel++) colour[channel] *= (float)scene->stir.dye;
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
