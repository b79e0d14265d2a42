#include "sim/meshes/load.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "sim/meshes/importers.h"
#include "sim/meshes/repair.h"
#include "sim/meshes/umesh.h"

/* A looping animation's bounds and speed are taken from at most this many evenly spaced poses. */
enum { MOST_POSES_MEASURED = 240 };

/* An obstacle whose holes exceed this fraction of its area is a vessel or a sheet. A tall glass has 0.1. */
static const double max_leak_fraction = 0.05;

/* Rotates every pose by the part's `up` and `yaw` keys. */
static void reorient(Model *model, const Part *part)
{
    mat4 rotation;
    glm_rotate_make(rotation, glm_rad((float)part->yaw), GLM_YUP);
    if (part->up == UP_Z) glm_rotate_x(rotation, -GLM_PI_2f, rotation);
    for (int i = 0; i < model->pose_count * model->bone_count; i++)
        glm_mat4_mul(rotation, model->poses[i], model->poses[i]);
}

static bool check_numbers(const Model *model, Error *error)
{
    if (model->is_short_of_memory) return OUT_OF_MEMORY(error);
    if (!model->triangle_count) return model_refuse_faceless(error);
    for (int i = 0; i < model->vertex_count; i++)
        if (!model_check_numbers(model->vertices[i].position, 3, "a vertex", error)) return false;
    const size_t poses = (size_t)model->pose_count;
    return model_check_numbers((const float *)model->vertex_frames, 3 * poses * model->frame_vertices, "a vertex",
                               error) &&
           model_check_numbers((const float *)model->poses, 16 * poses * model->bone_count, "a node's place or turn",
                               error);
}

/* Finds the thickness and whether the mesh is planar. The volume is Σ n · (p - origin) / 6, by the divergence
 * theorem. */
static void measure_surface(Model *model, vec3 *positions)
{
    double area = 0, volume = 0, largest = 0;
    vec3 plane_normal = {0};
    const float *origin = positions[model->triangles[0].corners[0]];
    for (int i = 0; i < model->triangle_count; i++) {
        vec3 normal, offset;
        triangle_normal(positions, &model->triangles[i], normal);
        glm_vec3_sub(positions[model->triangles[i].corners[0]], (float *)origin, offset);
        const double size = hypotf(hypotf(normal[0], normal[1]), normal[2]);
        area += size / 2;
        if (i >= model->first_closed) volume += glm_vec3_dot(normal, offset) / 6.0;
        if (size > largest) glm_vec3_divs(normal, (float)(largest = size), plane_normal);
    }
    model->thickness = area > 0 ? (float)(2 * fabs(volume) / area) : NAN;
    float depth = 0;
    for (int i = 0; i < model->vertex_count; i++) {
        vec3 offset;
        glm_vec3_sub(positions[i], (float *)origin, offset);
        depth = fmaxf(depth, fabsf(glm_vec3_dot(offset, plane_normal)));
    }
    model->is_flat = depth <= 1e-5F * glm_vec3_distance(model->low, model->high);
}

/* Finds the bounding box and the greatest speed over the animation, and refuses a mesh that has no area. */
static bool measure(Model *model, Error *error)
{
    vec3 *positions = model->triangle_count ? calloc(2 * (size_t)model->vertex_count, sizeof *positions) : NULL;
    if (model->triangle_count && !positions) return OUT_OF_MEMORY(error);
    vec3 *velocities = positions ? positions + model->vertex_count : NULL;
    glm_vec3_fill(model->low, INFINITY);
    glm_vec3_fill(model->high, -INFINITY);
    const int count = min_int(max_int(model->pose_count - 1, 1), model->plays_once ? INT32_MAX : MOST_POSES_MEASURED);
    for (int pose = count - !model->plays_once; positions && pose >= 0; pose--) {
        model_pose(model, model->seconds * (pose + 1e-6) / count, positions, velocities);
        for (int i = 0; i < model->first_cap_vertex; i++) {
            glm_vec3_minv(model->low, positions[i], model->low);
            glm_vec3_maxv(model->high, positions[i], model->high);
            model->max_speed = fmaxf(model->max_speed, glm_vec3_norm(velocities[i]));
        }
    }
    if (positions) measure_surface(model, positions);
    const bool has_area = positions && !isnan(model->thickness);
    free(positions);
    return has_area || REFUSE(error, "it is flat as a line or a point: its triangles have no area");
}

bool model_load(Model *model, const Part *part, const GivenMesh *given, bool is_obstacle, bool plays, Error *error)
{
    *model = (Model){0};
    while (given && strcmp(given->name, part->mesh) != 0) given = given->next;
    if (given) model->fingerprint = hash_bytes(HASH_START, given->bytes, given->size);
    bool good = given ? umesh_decode(model, given->bytes, given->size, part->animation, error)
                      : (strpbrk(part->mesh, "./") ? model_import : model_build)(model, part->mesh, part->animation,
                                                                                 plays, error);
    if (good) reorient(model, part);
    const double max_hole_fraction = part->solid == 0                   ? -1
                                     : part->solid == 1 || !is_obstacle ? INFINITY
                                                                        : max_leak_fraction;
    good =
        good && check_numbers(model, error) && model_repair(model, max_hole_fraction, error) && measure(model, error);
    if (good) return true;
    error_prefix(error, "%s: ", part->mesh);
    model_free(model);
    return false;
}
