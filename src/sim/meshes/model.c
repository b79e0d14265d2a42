#include "sim/meshes/model.h"

#include <stdlib.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/base/spelling.h"
#include "core/base/text.h"

/* An animation that would need more skinning matrices or morphed vertices than this is sampled at a lower rate. */
enum { MOST_BONE_POSES = 1 << 21, MOST_VERTEX_POSES = 1 << 25 };

enum { MOST_ANIMATIONS_LISTED = 24 }; /* in a message */

static bool reserve(void **items, int *capacity, int count, size_t size)
{
    if (count < *capacity) return true;
    void *grown = realloc(*items, (size_t)(2 * *capacity + 64) * size);
    if (!grown) return false;
    *items = grown;
    *capacity = 2 * *capacity + 64;
    return true;
}

void model_add_vertex(Model *model, ModelVertex vertex)
{
    if (reserve((void **)&model->vertices, &model->vertex_capacity, model->vertex_count, sizeof vertex))
        model->vertices[model->vertex_count++] = vertex;
    else
        model->is_short_of_memory = true;
}

void model_add_triangle(Model *model, Triangle triangle)
{
    if (reserve((void **)&model->triangles, &model->triangle_capacity, model->triangle_count, sizeof triangle))
        model->triangles[model->triangle_count++] = triangle;
    else
        model->is_short_of_memory = true;
}

bool model_make_poses(Model *model, int bone_count, double seconds, Error *error)
{
    ASSERT(bone_count > 0 && !model->poses);
    const double most =
        fmax(fmin((double)MOST_BONE_POSES / bone_count, MOST_VERTEX_POSES / fmax(model->frame_vertices, 1)), 2);
    model->bone_count = bone_count;
    model->seconds = seconds;
    model->pose_count = (int)fmin(ceil(seconds * POSES_IN_SECOND) + 1, most);
    model->poses = aligned_alloc(sizeof(mat4), (size_t)bone_count * (size_t)model->pose_count * sizeof(mat4));
    return model->poses || OUT_OF_MEMORY(error);
}

bool model_choose_animation(const char *requested, bool plays, const char *const *names, int count, int *chosen,
                            Error *error)
{
    *chosen = !*requested && plays && count ? 0 : -1;
    if (!*requested || same_word(requested, "none")) return true;
    for (int i = count - 1; i >= 0; i--)
        if (same_word(requested, names[i])) *chosen = i;
    char *end;
    const long number = strtol(requested, &end, 10);
    if (*chosen < 0 && !*end && number >= 1 && number <= count) *chosen = (int)number - 1;
    if (*chosen >= 0) return true;

    Text known = {0};
    for (int i = 0; i < min_int(count, MOST_ANIMATIONS_LISTED); i++)
        text_print(&known, *names[i] ? "%s%d \"%.48s\"" : "%s%d%s", i ? ", " : "only ", i + 1, names[i]);
    if (count > MOST_ANIMATIONS_LISTED) text_print(&known, " and %d more", count - MOST_ANIMATIONS_LISTED);
    REFUSE(error, "it has no animation \"%s\"; it has %s", requested, known.chars ? known.chars : "none at all");
    free(known.chars);
    return false;
}

/* Linear blend skinning: position = Σ weight_k · matrix_k · rest position. */
static void skin_vertex(const Model *model, const ModelVertex *vertex, int pose, vec3 position)
{
    mat4 *bones = model->poses + (size_t)pose * (size_t)model->bone_count;
    const float *rest = model->vertex_frames
                            ? model->vertex_frames[(size_t)pose * (size_t)model->frame_vertices + vertex->frame_index]
                            : vertex->position;
    glm_vec3_zero(position);
    for (int k = 0; k < BONES_FOR_VERTEX && vertex->weights[k] > 0; k++) {
        vec3 moved;
        glm_mat4_mulv3(bones[vertex->bones[k]], (float *)rest, 1, moved);
        glm_vec3_muladds(moved, vertex->weights[k], position);
    }
}

/* Sets the centre of each cap to the mean of its boundary loop. `values` are positions or velocities. */
static void centre_caps(const Model *model, vec3 *values)
{
    for (int first = model->first_lid, end = first; first < model->triangle_count; first = end) {
        const int middle = model->triangles[first].corners[2];
        vec3 sum = {0};
        for (; end < model->triangle_count && model->triangles[end].corners[2] == middle; end++)
            glm_vec3_add(sum, values[model->triangles[end].corners[0]], sum);
        glm_vec3_divs(sum, (float)(end - first), values[middle]);
    }
}

void model_pose(const Model *model, double time, vec3 *positions, vec3 *velocities)
{
    ASSERT(model->pose_count > 0 && model->first_cap_vertex <= model->vertex_count);
    const bool moves = model_moves(model);
    const double rate = moves ? (model->pose_count - 1) / model->seconds : 0;
    const double at = moves ? (model->plays_once ? fmin : fmod)(time, model->seconds) * rate : 0;
    const bool is_over = model->plays_once && time >= model->seconds;
    const int pose = moves ? min_int((int)at, model->pose_count - 2) : 0;
    for (int i = 0; i < model->first_cap_vertex; i++) {
        vec3 displacement = {0};
        skin_vertex(model, &model->vertices[i], pose, positions[i]);
        if (moves) skin_vertex(model, &model->vertices[i], pose + 1, displacement);
        if (moves) glm_vec3_sub(displacement, positions[i], displacement);
        glm_vec3_muladds(displacement, (float)(at - pose), positions[i]);
        if (velocities) glm_vec3_scale(displacement, is_over ? 0 : (float)rate, velocities[i]);
    }
    centre_caps(model, positions);
    if (velocities) centre_caps(model, velocities);
}

bool model_check_numbers(const float *numbers, size_t count, const char *what, Error *error)
{
    for (size_t i = 0; i < count; i++)
        if (!(fabsf(numbers[i]) < 1e9F))
            return REFUSE(error, "%s %s", what, isnan(numbers[i]) ? "is not a number (NaN)" : "lies past 1e9");
    return true;
}

void model_free(Model *model)
{
    free(model->vertices);
    free(model->triangles);
    for (int i = 0; i < model->material_count; i++) free(model->materials[i].image);
    free(model->materials);
    free(model->appearances);
    free(model->poses);
    free(model->vertex_frames);
    *model = (Model){0};
}
