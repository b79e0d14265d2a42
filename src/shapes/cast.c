#include "shapes/cast.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "scene/shape.h"
#include "shapes/voxels.h"

static const double most_texels = 2.5e6, most_texels_along = 4096;
static const double still_texel = 0.5, moving_texel = 0.75; /* cells */
static const double widest_stride = 0.5;                    /* cells that a vertex moves between two measurings */

Cast *cast_create(const Scene *scene, const Part *part, Role role, Error *error)
{
    Cast *cast = calloc(1, sizeof *cast);
    bool good =
        cast ? model_load(&cast->model, part, scene->given_meshes, role == ROLE_OBSTACLE, role >= ROLE_OBSTACLE, error)
             : OUT_OF_MEMORY(error);
    if (good && role == ROLE_FILL && scene->dimensions == 3 && cast->model.is_flat)
        good = REFUSE(error, "%s: it is flat, so it has no volume to fill", part->mesh);
    good =
        good && ((cast->places = calloc(2 * (size_t)cast->model.vertex_count, sizeof(vec3))) || OUT_OF_MEMORY(error));
    if (good) return cast->role = role, cast;
    cast_destroy(cast);
    return NULL;
}

void cast_destroy(Cast *cast)
{
    if (!cast) return;
    model_free(&cast->model);
    free(cast->places);
    free(cast);
}

/* The size that matters to its use, in metres. Control blurs a moving target anyway. */
static double grain_of(const Cast *cast, const Scene *scene, const Part *part)
{
    const double cell = scene_cell_size(scene);
    if (cast->role != ROLE_TARGET || !model_moves(&cast->model)) return cell;
    return 1.5 * clamp(((const ControlSettings *)part)->spacing, cell, 4 * cell);
}

static double side_of(const Model *model, int axis)
{
    return (double)model->high[axis] - model->low[axis];
}

double cast_scale(const Cast *cast, const Scene *scene, const Part *part)
{
    const Shape fit = shape_of_part(scene, part);
    const double size = glm_vec3_distance((float *)cast->model.low, (float *)cast->model.high);
    double scale = INFINITY;
    for (int axis = 0; axis < 3 && part->fit.count; axis++)
        if (axis < scene->dimensions && side_of(&cast->model, axis) > 1e-5 * size)
            scale = fmin(scale, 2 * fit.half_sides[axis] / side_of(&cast->model, axis));
    return isfinite(scale) ? fmax(scale, 1e-9 / size) : 1;
}

Shape cast_room(const Cast *cast, const Scene *scene, const Part *part)
{
    Shape room = shape_of_part(scene, part);
    const double scale = cast_scale(cast, scene, part);
    for (int axis = 0; axis < 3; axis++) {
        if (axis >= scene->dimensions) continue;
        if (!part->fit.count) room.centre[axis] = (cast->model.low[axis] + cast->model.high[axis]) / 2;
        room.half_sides[axis] = (float)(scale * side_of(&cast->model, axis) / 2);
    }
    return room;
}

double cast_speed(const Cast *cast, const Scene *scene, const Part *part)
{
    return cast->model.fastest * cast_scale(cast, scene, part) * part->animation_speed;
}

bool cast_is_thin(const Cast *cast, const Scene *scene, const Part *part)
{
    return cast->model.first_closed > 0 ||
           cast->model.thickness * cast_scale(cast, scene, part) < 1.5 * scene_cell_size(scene);
}

/* In the model's units. */
static double wanted_texel(const Cast *cast, const Scene *scene, const Part *part)
{
    double texel = (model_moves(&cast->model) ? moving_texel : still_texel) * grain_of(cast, scene, part) /
                   cast_scale(cast, scene, part);
    for (;; texel *= 1.05) {
        double count = 1, longest = 0;
        for (int axis = 0; axis < 3; axis++) {
            const double along = axis < scene->dimensions ? side_of(&cast->model, axis) / texel + 10 : 1;
            count *= along;
            longest = fmax(longest, along);
        }
        if (count <= most_texels && longest <= most_texels_along) return texel;
    }
}

/* The animation's time, in strides. */
static double pose_time(const Cast *cast, const Scene *scene, const Part *part, double time)
{
    const double speed = cast_speed(cast, scene, part), stride = widest_stride * grain_of(cast, scene, part) / speed;
    const double played = speed > 0 && time > 0 ? round(time / stride) * stride * part->animation_speed : 0;
    return cast->model.plays_once ? fmin(played, cast->model.seconds) : played;
}

bool cast_is_stale(const Cast *cast, const Scene *scene, const Part *part, double time)
{
    const double ratio = cast->texel / wanted_texel(cast, scene, part);
    return ratio < 0.8 || ratio > 1.2 || cast->time != pose_time(cast, scene, part, time) || (time == 0 && ratio != 1);
}

/* Each link that crosses a triangle has an end within half a diagonal of it, and interpolation may add to that
 * distance. In cells. */
static double wall_growth(double texel)
{
    return sqrt(0.5 + 0.75 * texel * texel) + 0.01;
}

static void lay_lattice(Cast *cast, const Scene *scene, const Part *part, float margin)
{
    const Model *model = &cast->model;
    vec3 low, high, *velocities = cast->places + model->vertex_count;
    glm_vec3_copy(cast->places[0], low);
    glm_vec3_copy(cast->places[0], high);
    for (int i = 0; i < model->vertex_count; i++) {
        glm_vec3_minv(low, cast->places[i], low);
        glm_vec3_maxv(high, cast->places[i], high);
    }
    for (int axis = 0; axis < 3; axis++) {
        /* A section runs a little off the middle, where vertices often lie. */
        const bool exists = axis < scene->dimensions;
        const double first = exists ? floor((low[axis] - model->low[axis]) / cast->texel - margin) - 0.013
                                    : side_of(model, axis) / 2 / cast->texel + 0.013;
        cast->low[axis] = (float)(model->low[axis] + first * cast->texel);
        cast->sides[axis] = exists ? (int)ceil((high[axis] - cast->low[axis]) / cast->texel + margin) + 1 : 1;
    }
    for (int i = 0; i < model->vertex_count; i++) {
        glm_vec3_sub(cast->places[i], cast->low, cast->places[i]);
        glm_vec3_divs(cast->places[i], (float)cast->texel, cast->places[i]);
        glm_vec3_scale(velocities[i], (float)(part->animation_speed / cast->texel), velocities[i]);
        if (scene->dimensions == 2 && !part->section) cast->places[i][2] = 0;
    }
}

bool cast_measure(Cast *cast, const Scene *scene, const Part *part, double time, float **texels, size_t *floats,
                  Error *error)
{
    const Model *model = &cast->model;
    cast->texel = wanted_texel(cast, scene, part);
    if (fabs(cast->kept_texel / cast->texel - 1) < 0.25) cast->texel = cast->kept_texel;
    cast->kept_texel = 0;
    cast->time = pose_time(cast, scene, part, time);
    const double cell = scene_cell_size(scene) / cast_scale(cast, scene, part) / cast->texel;
    const float band = (float)(cast->role == ROLE_TARGET ? 2 : cell * M_SQRT1_2 + sqrt(3));
    model_pose(model, cast->time, cast->places, cast->places + model->vertex_count);
    lay_lattice(cast, scene, part, band);

    const int *sides = cast->sides;
    const size_t needed = (size_t)sides[0] * (size_t)sides[1] * (size_t)sides[2] * (model_moves(model) ? 4 : 1);
    if (needed > *floats) {
        free(*texels);
        *floats = model_moves(model) ? needed + needed / 8 : needed;
        if (!(*texels = calloc(*floats, sizeof(float)))) return *floats = 0, OUT_OF_MEMORY(error);
    }
    const Voxels voxels = {model,
                           cast->places,
                           model_moves(model) ? cast->places + model->vertex_count : NULL,
                           {sides[0], sides[1], sides[2]},
                           band,
                           scene->dimensions == 2 && !part->section};
    return voxels_measure(&voxels, *texels, error);
}

Shape cast_place(const Cast *cast, const Scene *scene, const Part *part, Shape shape)
{
    const Shape room = cast_room(cast, scene, part);
    const double scale = cast_scale(cast, scene, part), cell = scene_cell_size(scene);
    for (int axis = 0; axis < 3; axis++) {
        shape.texels[axis] = cast->sides[axis];
        if (axis >= scene->dimensions) continue;
        const double middle = cast->low[axis] + cast->texel * (cast->sides[axis] - 1) / 2;
        shape.centre[axis] =
            (float)(room.centre[axis] + scale * (middle - cast->model.low[axis] - side_of(&cast->model, axis) / 2));
        shape.half_sides[axis] = (float)(scale * cast->texel * cast->sides[axis] / 2);
    }
    const bool is_wall = cast->role == ROLE_OBSTACLE && scene->solver == SOLVER_WATER;
    if (is_wall || (cast->role != ROLE_FILL && cast_is_thin(cast, scene, part)))
        shape.growth = (float)(cell * wall_growth(scale * cast->texel / cell));
    shape.flows = model_moves(&cast->model);
    return shape;
}

const char *cast_warning(const Cast *cast, const Scene *scene, const Part *part)
{
    const Shape room = cast_room(cast, scene, part);
    double sides[3], longest = 0;
    scene_sides(scene, sides);
    bool is_outside = false, is_huge = false;
    for (int axis = 0; axis < 3; axis++) {
        if (axis >= scene->dimensions) continue;
        is_outside |= fabs(room.centre[axis] - sides[axis] / 2) > room.half_sides[axis] + sides[axis] / 2;
        is_huge |= room.half_sides[axis] > scene_longest_side(scene) && !part->fit.count;
        longest = fmax(longest, 2 * room.half_sides[axis]);
    }
    if (is_outside) return "it lies outside the domain; `fit` scales it into a box";
    if (is_huge) return "it is far larger than the domain, so most of it lies outside; `fit` scales it into a box";
    if (longest < scene_cell_size(scene)) return "it is smaller than a cell; `fit` scales it into a box";
    return cast->model.is_flat && scene->dimensions == 3 ? "it is flat, and acts as a sheet two cells thick" : NULL;
}
