/* Pushing, dropping and pouring water where a visitor points. */
#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/view_plane.h"
#include "sim/levelset/levelset.h"
#include "sim/world/stir.h"

enum { MOST_DABS = 8 };

static const double grip = 2.5; /* for each radius that the pointer travels */

/* In 3D all the water behind the pointer is pushed, so no depth has to be guessed. */
static void push(Water *water, const Stroke *stroke)
{
    const Scene *scene = water->scene;
    const ViewPlane frame = view_plane_of(scene, water->time);
    double way[3] = {0};
    vector_add(way, (stroke->to[0] - stroke->from[0]) * frame.sides[0], frame.right);
    vector_add(way, (stroke->from[1] - stroke->to[1]) * frame.sides[1], frame.up);
    const double length = vector_normalise(way),
                 radius = fmax(scene->stir.radius * fmin(frame.sides[0], frame.sides[1]), 1.5 * water->cell_size);
    if (length == 0 || scene->stir.force == 0) return;
    const double speed = fmin(scene->stir.force * length / stroke->seconds, visitor_speed_limit(scene));
    const ViewCamera eye = orbit_camera(scene, water->time);

    const int dabs = (int)clamp(ceil(2 * length / radius), 1, MOST_DABS);
    for (int dab = 0; dab < dabs; dab++) {
        const double share = (dab + 0.5) / dabs;
        const double x = stroke->from[0] + share * (stroke->to[0] - stroke->from[0]),
                     y = stroke->from[1] + share * (stroke->to[1] - stroke->from[1]);
        double centre[3], ray[3] = {0};
        view_plane_point(&frame, (const float[2]){(float)x, (float)y}, centre);
        if (scene->dimensions == 3) view_camera_ray(&eye, x, y, ray);
        WaterBrush brush = {
            BRUSH_PUSH, {.radius = (float)radius}, .grip = (float)-expm1(-grip * length / dabs / radius), .is_soft = 1};
        for (int axis = 0; axis < 3; axis++) {
            brush.shape.centre[axis] = (float)centre[axis];
            brush.axis[axis] = (float)ray[axis];
            brush.velocity[axis] = (float)(speed * way[axis]);
        }
        water_brush(water, brush);
    }
}

/* In 3D, high above the point where the pointer meets the level that the eye looks at. */
static void place_to_add(const Scene *scene, double time, const Stroke *stroke, double radius, double position[3])
{
    const ViewPlane frame = view_plane_of(scene, time);
    double sides[3], ray[3];
    scene_sides(scene, sides);
    view_plane_point(&frame, stroke->to, position);
    if (scene->dimensions == 3) {
        const ViewCamera eye = orbit_camera(scene, time);
        view_camera_ray(&eye, stroke->to[0], stroke->to[1], ray);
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

static WaterBrush drop_of(const Scene *scene, double time, const Stroke *stroke, double drop_radius)
{
    const bool pours = stroke->tool == TOOL_POUR;
    const double radius = fmax(drop_radius * (pours ? 0.65 : 1), 1.5 * scene_cell_size(scene));
    double position[3], down[3] = {0};
    place_to_add(scene, time, stroke, radius, position);
    vector_add(down, 1, scene->domain.gravity.at);
    const double speed = sqrt(2 * vector_normalise(down) * radius) * (pours ? 1 : 0.5);
    WaterBrush brush = {BRUSH_POUR, {.radius = (float)radius}, .grip = 1};
    for (int axis = 0; axis < 3; axis++) {
        brush.shape.centre[axis] = (float)position[axis];
        brush.velocity[axis] = (float)(speed * down[axis]);
    }
    if (stroke->ink > 0) stir_colour(&scene->stir, stroke->shade, brush.dye);
    return brush;
}

void stir_water(Water *water, const Stroke *stroke)
{
    if (stroke->tool == TOOL_BRUSH)
        push(water, stroke);
    else
        water_brush(water, drop_of(water->scene, water->time, stroke, water->scene->water.drop_radius));
}

void stir_levelset(Smoke *smoke, const Stroke *stroke)
{
    const SmokeSettings *settings = &smoke->scene->smoke;
    if (stroke->tool == TOOL_BRUSH) {
        Stroke clear = *stroke;
        clear.ink = 0;
        stir_smoke(smoke, &clear);
        return;
    }
    const WaterBrush drop =
        drop_of(smoke->scene, (double)smoke->steps * settings->time_step, stroke, settings->drop_radius);
    levelset_pour(smoke, drop.shape, drop.velocity, drop.dye);
}
