#include <stdlib.h>
#include <string.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "core/base/spelling.h"
#include "core/base/text.h"
#include "sim/meshes/making.h"
#include "sim/meshes/packed.h"

enum { MOST_BONE_POSES = 1 << 21, MOST_POSES_MEASURED = 240 };

/* An obstacle with wider holes, as a share of its area, is a vessel or a sheet. A tall glass has 0.1. */
static const double widest_leak = 0.05;

static bool make_room(void **items, int *room, int count, size_t size)
{
    if (count < *room) return true;
    void *grown = realloc(*items, (size_t)(2 * *room + 64) * size);
    if (!grown) return false;
    *items = grown;
    *room = 2 * *room + 64;
    return true;
}

void model_add_vertex(Model *model, ModelVertex vertex)
{
    if (make_room((void **)&model->vertices, &model->vertex_room, model->vertex_count, sizeof vertex))
        model->vertices[model->vertex_count++] = vertex;
    else
        model->is_short_of_memory = true;
}

void model_add_triangle(Model *model, Triangle triangle)
{
    if (make_room((void **)&model->triangles, &model->triangle_room, model->triangle_count, sizeof triangle))
        model->triangles[model->triangle_count++] = triangle;
    else
        model->is_short_of_memory = true;
}

bool model_make_poses(Model *model, int bone_count, double seconds, Error *error)
{
    const double most = fmax((double)MOST_BONE_POSES / bone_count, 2);
    model->bone_count = bone_count;
    model->seconds = seconds;
    model->pose_count = (int)fmin(ceil(seconds * POSES_IN_SECOND) + 1, most);
    model->poses = aligned_alloc(sizeof(mat4), (size_t)bone_count * (size_t)model->pose_count * sizeof(mat4));
    return model->poses || OUT_OF_MEMORY(error);
}

bool model_choose_animation(const char *wish, bool plays, const char *const *names, int count, int *chosen,
                            Error *error)
{
    *chosen = !*wish && plays && count ? 0 : -1;
    if (!*wish || same_word(wish, "none")) return true;
    for (int i = count - 1; i >= 0; i--)
        if (same_word(wish, names[i])) *chosen = i;
    char *end;
    const long number = strtol(wish, &end, 10);
    if (*chosen < 0 && !*end && number >= 1 && number <= count) *chosen = (int)number - 1;
    if (*chosen >= 0) return true;

    Text known = {0};
    for (int i = 0; i < min_int(count, 24); i++)
        text_print(&known, *names[i] ? "%s%d \"%.48s\"" : "%s%d%s", i ? ", " : "only ", i + 1, names[i]);
    REFUSE(error, "it has no animation \"%s\"; it has %s", wish, known.chars ? known.chars : "none at all");
    free(known.chars);
    return false;
}

static void place_vertex(const Model *model, const ModelVertex *vertex, int pose, vec3 position)
{
    mat4 *bones = model->poses + (size_t)pose * (size_t)model->bone_count;
    const float *own =
        model->shapes ? model->shapes[(size_t)pose * (size_t)model->shape_vertices + vertex->number] : vertex->position;
    glm_vec3_zero(position);
    for (int k = 0; k < BONES_FOR_VERTEX && vertex->weights[k] > 0; k++) {
        vec3 moved;
        glm_mat4_mulv3(bones[vertex->bones[k]], (float *)own, 1, moved);
        glm_vec3_muladds(moved, vertex->weights[k], position);
    }
}

/* A lid's middle is the mean of its rim. */
static void place_lids(const Model *model, vec3 *values)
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
    const bool moves = model_moves(model);
    const double rate = moves ? (model->pose_count - 1) / model->seconds : 0;
    const double at = moves ? (model->plays_once ? fmin : fmod)(time, model->seconds) * rate : 0;
    const bool is_over = model->plays_once && time >= model->seconds;
    const int pose = moves ? min_int((int)at, model->pose_count - 2) : 0;
    for (int i = 0; i < model->first_lid_vertex; i++) {
        vec3 way = {0};
        place_vertex(model, &model->vertices[i], pose, positions[i]);
        if (moves) place_vertex(model, &model->vertices[i], pose + 1, way);
        if (moves) glm_vec3_sub(way, positions[i], way);
        glm_vec3_muladds(way, (float)(at - pose), positions[i]);
        if (velocities) glm_vec3_scale(way, is_over ? 0 : (float)rate, velocities[i]);
    }
    place_lids(model, positions);
    if (velocities) place_lids(model, velocities);
}

static void stand_up(Model *model, const Part *part)
{
    mat4 turn;
    glm_rotate_make(turn, glm_rad((float)part->yaw), GLM_YUP);
    if (part->up == UP_Z) glm_rotate_x(turn, -GLM_PI_2f, turn);
    for (int i = 0; i < model->pose_count * model->bone_count; i++)
        glm_mat4_mul(turn, model->poses[i], model->poses[i]);
}

static bool check_numbers(const Model *model, Error *error)
{
    if (model->is_short_of_memory) return OUT_OF_MEMORY(error);
    if (!model->triangle_count) return REFUSE(error, "it is empty: it has no triangles");
    for (int i = 0; i < 3 * model->vertex_count; i++)
        if (!(fabsf(model->vertices[i / 3].position[i % 3]) < 1e9F))
            return REFUSE(error, "a vertex is not a number (NaN), or lies past 1e9");
    for (int i = 0; i < 16 * model->pose_count * model->bone_count; i++)
        if (!(fabsf(model->poses[i / 16][i / 4 % 4][i % 4]) < 1e9F))
            return REFUSE(error, "a node's place or turn is not a number (NaN), or lies past 1e9");
    return true;
}

static void measure_surface(Model *model, vec3 *positions)
{
    double area = 0, volume = 0, widest = 0;
    vec3 across = {0};
    const float *origin = positions[model->triangles[0].corners[0]];
    for (int i = 0; i < model->triangle_count; i++) {
        vec3 normal, away;
        triangle_normal(positions, &model->triangles[i], normal);
        glm_vec3_sub(positions[model->triangles[i].corners[0]], (float *)origin, away);
        const double size = hypotf(hypotf(normal[0], normal[1]), normal[2]);
        area += size / 2;
        if (i >= model->first_closed) volume += glm_vec3_dot(normal, away) / 6.0;
        if (size > widest) glm_vec3_divs(normal, (float)(widest = size), across);
    }
    model->thickness = area > 0 ? (float)(2 * fabs(volume) / area) : NAN;
    float depth = 0;
    for (int i = 0; i < model->vertex_count; i++) {
        vec3 away;
        glm_vec3_sub(positions[i], (float *)origin, away);
        depth = fmaxf(depth, fabsf(glm_vec3_dot(away, across)));
    }
    model->is_flat = depth <= 1e-5F * glm_vec3_distance(model->low, model->high);
}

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
        for (int i = 0; i < model->first_lid_vertex; i++) {
            glm_vec3_minv(model->low, positions[i], model->low);
            glm_vec3_maxv(model->high, positions[i], model->high);
            model->fastest = fmaxf(model->fastest, glm_vec3_norm(velocities[i]));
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
    bool good = given ? packed_read(model, given->bytes, given->size, part->animation, error)
                      : (strpbrk(part->mesh, "./") ? model_import : model_build)(model, part->mesh, part->animation,
                                                                                 plays, error);
    if (good) stand_up(model, part);
    const double widest = part->solid == 0 ? -1 : part->solid == 1 || !is_obstacle ? INFINITY : widest_leak;
    good = good && check_numbers(model, error) && model_mend(model, widest, error) && measure(model, error);
    if (good) return true;
    error_prefix(error, "%s: ", part->mesh);
    model_free(model);
    return false;
}

void model_free(Model *model)
{
    free(model->vertices);
    free(model->triangles);
    free(model->poses);
    free(model->shapes);
    *model = (Model){0};
}
