#include "sim/shapes/mesh_sdf.h"

#include <stdlib.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/scene/capabilities.h"
#include "core/scene/shape.h"
#include "sim/meshes/load.h"

/* A mesh that would need more texels than this gets coarser ones. */
static const double max_texels = 2.5e6, max_texels_along = 4096;
static const double still_texel = 0.5, moving_texel = 0.75; /* texel sizes, in cells */
static const double max_pose_step = 0.5;                    /* cells that a vertex may move between two voxelisations */

MeshSdf *mesh_sdf_create(const Scene *scene, const Part *part, PartRole role, Error *error)
{
    MeshSdf *mesh_sdf = calloc(1, sizeof *mesh_sdf);
    bool good = mesh_sdf ? model_load(&mesh_sdf->model, part, scene->given_meshes, role == ROLE_OBSTACLE,
                                      role >= ROLE_OBSTACLE, error)
                         : OUT_OF_MEMORY(error);
    if (good && role == ROLE_FILL && scene->dimensions == 3 && mesh_sdf->model.is_flat)
        good = REFUSE(error, "%s: it is flat, so it has no volume to fill", part->mesh);
    good = good && ((mesh_sdf->positions = calloc(2 * (size_t)mesh_sdf->model.vertex_count, sizeof(vec3))) ||
                    OUT_OF_MEMORY(error));
    if (good) {
        mesh_sdf->role = role;
        return mesh_sdf;
    }
    mesh_sdf_destroy(mesh_sdf);
    return NULL;
}

void mesh_sdf_destroy(MeshSdf *mesh_sdf)
{
    if (!mesh_sdf) return;
    model_free(&mesh_sdf->model);
    free(mesh_sdf->positions);
    free(mesh_sdf);
}

/* The smallest length that the SDF must resolve, in metres. A moving target can be coarser than a cell, since fluid
 * control blurs it anyway. */
static double feature_size(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part)
{
    const double cell = scene_cell_size(scene);
    if (mesh_sdf->role != ROLE_TARGET || !model_moves(&mesh_sdf->model)) return cell;
    return 1.5 * clamp(((const ControlSettings *)part)->spacing, cell, 4 * cell);
}

static double side_of(const Model *model, int axis)
{
    return (double)model->high[axis] - model->low[axis];
}

double mesh_sdf_scale(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part)
{
    const Shape fit = shape_of_part(scene, part);
    const double size = glm_vec3_distance((float *)mesh_sdf->model.low, (float *)mesh_sdf->model.high);
    double scale = INFINITY;
    for (int axis = 0; axis < 3 && part->fit.count; axis++)
        if (axis < scene->dimensions && side_of(&mesh_sdf->model, axis) > 1e-5 * size)
            scale = fmin(scale, 2 * fit.half_sides[axis] / side_of(&mesh_sdf->model, axis));
    return isfinite(scale) ? fmax(scale, 1e-9 / size) : 1;
}

Shape mesh_sdf_bounds(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part)
{
    Shape bounds = shape_of_part(scene, part);
    const double scale = mesh_sdf_scale(mesh_sdf, scene, part);
    for (int axis = 0; axis < 3; axis++) {
        if (axis >= scene->dimensions) continue;
        if (!part->fit.count) bounds.centre[axis] = (mesh_sdf->model.low[axis] + mesh_sdf->model.high[axis]) / 2;
        bounds.half_sides[axis] = (float)(scale * side_of(&mesh_sdf->model, axis) / 2);
    }
    return bounds;
}

double mesh_sdf_speed(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part)
{
    return mesh_sdf->model.max_speed * mesh_sdf_scale(mesh_sdf, scene, part) * part->animation_speed;
}

bool mesh_sdf_is_thin(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part)
{
    return mesh_sdf->model.first_closed > 0 ||
           mesh_sdf->model.thickness * mesh_sdf_scale(mesh_sdf, scene, part) < 1.5 * scene_cell_size(scene);
}

/* Whether the whole surface is moved outward, so that it is tight. */
static bool is_dilated(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part)
{
    return (mesh_sdf->role == ROLE_OBSTACLE && scene_has(scene, FLUID_CELL_OBSTACLES)) ||
           (mesh_sdf->role != ROLE_FILL && mesh_sdf_is_thin(mesh_sdf, scene, part));
}

/* Any other obstacle keeps its surface, and only its thin parts are widened. */
static bool widens_fins(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part)
{
    return mesh_sdf->role == ROLE_OBSTACLE && !is_dilated(mesh_sdf, scene, part);
}

/* The texel size for the present grid, in model units. */
static double wanted_texel(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part)
{
    double texel = (model_moves(&mesh_sdf->model) ? moving_texel : still_texel) * feature_size(mesh_sdf, scene, part) /
                   mesh_sdf_scale(mesh_sdf, scene, part);
    for (;; texel *= 1.05) {
        double count = 1, longest = 0;
        for (int axis = 0; axis < 3; axis++) {
            const double along = axis < scene->dimensions ? side_of(&mesh_sdf->model, axis) / texel + 10 : 1;
            count *= along;
            longest = fmax(longest, along);
        }
        if (count <= max_texels && longest <= max_texels_along) return texel;
    }
}

/* The animation's time, rounded so that the pose changes only when a vertex has moved by `max_pose_step`. */
static double pose_time(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part, double time)
{
    const double speed = mesh_sdf_speed(mesh_sdf, scene, part),
                 stride = max_pose_step * feature_size(mesh_sdf, scene, part) / speed;
    const double played = speed > 0 && time > 0 ? round(time / stride) * stride * part->animation_speed : 0;
    return mesh_sdf->model.plays_once ? fmin(played, mesh_sdf->model.seconds) : played;
}

bool mesh_sdf_is_stale(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part, double time)
{
    const double ratio = mesh_sdf->texel / wanted_texel(mesh_sdf, scene, part);
    return ratio < 0.8 || ratio > 1.2 || mesh_sdf->time != pose_time(mesh_sdf, scene, part, time) ||
           (time == 0 && ratio != 1) || mesh_sdf->widens_fins != widens_fins(mesh_sdf, scene, part);
}

/* The dilation, in cells, that keeps a thin wall tight. Each lattice link that crosses a triangle has an end within
 * half a face diagonal of it, and trilinear interpolation may add half a texel's diagonal at right angles:
 *
 *     dilation = sqrt(1/2 + 3/4 texel²), with the texel size in cells. */
static double wall_dilation(double texel)
{
    return sqrt(0.5 + 0.75 * texel * texel) + 0.01;
}

/* Fits the voxel grid round the present pose, with a `margin` in texels, and converts the vertices to texels. */
static void fit_voxel_grid(MeshSdf *mesh_sdf, const Scene *scene, const Part *part, float margin)
{
    const Model *model = &mesh_sdf->model;
    vec3 low, high, *velocities = mesh_sdf->positions + model->vertex_count;
    glm_vec3_copy(mesh_sdf->positions[0], low);
    glm_vec3_copy(mesh_sdf->positions[0], high);
    for (int i = 0; i < model->vertex_count; i++) {
        glm_vec3_minv(low, mesh_sdf->positions[i], low);
        glm_vec3_maxv(high, mesh_sdf->positions[i], high);
    }
    for (int axis = 0; axis < 3; axis++) {
        /* The offset of 0.013 keeps texels, and a 2D section, off round coordinates, where vertices often lie. */
        const bool exists = axis < scene->dimensions;
        const double first = exists ? floor((low[axis] - model->low[axis]) / mesh_sdf->texel - margin) - 0.013
                                    : side_of(model, axis) / 2 / mesh_sdf->texel + 0.013;
        mesh_sdf->low[axis] = (float)(model->low[axis] + first * mesh_sdf->texel);
        mesh_sdf->sides[axis] =
            exists ? (int)ceil((high[axis] - mesh_sdf->low[axis]) / mesh_sdf->texel + margin) + 1 : 1;
    }
    for (int i = 0; i < model->vertex_count; i++) {
        glm_vec3_sub(mesh_sdf->positions[i], mesh_sdf->low, mesh_sdf->positions[i]);
        glm_vec3_divs(mesh_sdf->positions[i], (float)mesh_sdf->texel, mesh_sdf->positions[i]);
        glm_vec3_scale(velocities[i], (float)(part->animation_speed / mesh_sdf->texel), velocities[i]);
        if (mesh_sdf->is_flattened) mesh_sdf->positions[i][2] = 0;
    }
}

size_t mesh_sdf_pose(MeshSdf *mesh_sdf, const Scene *scene, const Part *part, double time)
{
    const Model *model = &mesh_sdf->model;
    mesh_sdf->texel = wanted_texel(mesh_sdf, scene, part);
    if (fabs(mesh_sdf->restored_texel / mesh_sdf->texel - 1) < 0.25) mesh_sdf->texel = mesh_sdf->restored_texel;
    mesh_sdf->restored_texel = 0;
    mesh_sdf->time = pose_time(mesh_sdf, scene, part, time);
    const double cell = scene_cell_size(scene) / mesh_sdf_scale(mesh_sdf, scene, part) / mesh_sdf->texel;
    mesh_sdf->band = (float)(mesh_sdf->role == ROLE_TARGET ? 2 : cell * M_SQRT1_2 + sqrt(3));
    model_pose(model, mesh_sdf->time, mesh_sdf->positions, mesh_sdf->positions + model->vertex_count);
    mesh_sdf->is_flattened = scene->dimensions == 2 && !part->section;
    mesh_sdf->widens_fins = widens_fins(mesh_sdf, scene, part);
    fit_voxel_grid(mesh_sdf, scene, part, mesh_sdf->band);

    const int *sides = mesh_sdf->sides;
    ASSERT(sides[0] > 0 && sides[1] > 0 && sides[2] > 0);
    return (size_t)sides[0] * (size_t)sides[1] * (size_t)sides[2];
}

VoxelGrid mesh_sdf_grid(const MeshSdf *mesh_sdf)
{
    const int *sides = mesh_sdf->sides;
    return (VoxelGrid){&mesh_sdf->model, mesh_sdf->positions,    {sides[0], sides[1], sides[2]},
                       mesh_sdf->band,   mesh_sdf->is_flattened, mesh_sdf->widens_fins};
}

Shape mesh_sdf_place(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part, Shape shape)
{
    const Shape bounds = mesh_sdf_bounds(mesh_sdf, scene, part);
    const double scale = mesh_sdf_scale(mesh_sdf, scene, part), cell = scene_cell_size(scene);
    for (int axis = 0; axis < 3; axis++) {
        shape.texels[axis] = mesh_sdf->sides[axis];
        if (axis >= scene->dimensions) continue;
        const double middle = mesh_sdf->low[axis] + mesh_sdf->texel * (mesh_sdf->sides[axis] - 1) / 2;
        shape.centre[axis] = (float)(bounds.centre[axis] + scale * (middle - mesh_sdf->model.low[axis] -
                                                                    side_of(&mesh_sdf->model, axis) / 2));
        shape.half_sides[axis] = (float)(scale * mesh_sdf->texel * mesh_sdf->sides[axis] / 2);
    }
    if (is_dilated(mesh_sdf, scene, part)) shape.growth = (float)(cell * wall_dilation(scale * mesh_sdf->texel / cell));
    shape.flows = model_moves(&mesh_sdf->model);
    return shape;
}

const char *mesh_sdf_warning(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part)
{
    const Shape bounds = mesh_sdf_bounds(mesh_sdf, scene, part);
    double sides[3], longest = 0;
    scene_sides(scene, sides);
    bool is_outside = false, is_huge = false;
    for (int axis = 0; axis < 3; axis++) {
        if (axis >= scene->dimensions) continue;
        is_outside |= fabs(bounds.centre[axis] - sides[axis] / 2) > bounds.half_sides[axis] + sides[axis] / 2;
        is_huge |= bounds.half_sides[axis] > scene_longest_side(scene) && !part->fit.count;
        longest = fmax(longest, 2 * bounds.half_sides[axis]);
    }
    if (is_outside) return "it lies outside the domain; `fit` scales it into a box";
    if (is_huge) return "it is far larger than the domain, so most of it lies outside; `fit` scales it into a box";
    if (longest < scene_cell_size(scene)) return "it is smaller than a cell; `fit` scales it into a box";
    return mesh_sdf->model.is_flat && scene->dimensions == 3 ? "it is flat, and acts as a sheet two cells thick" : NULL;
}
