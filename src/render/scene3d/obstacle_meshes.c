#include "render/scene3d/obstacle_meshes.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "render/texture_units.h"
#include "sim/shapes/probe.h"

static const float crease = 0.8F; /* a triangle that bends from its neighbours past this cosine is shaded flat */

typedef struct {
    vec3 position, normal;
    uint8_t paint[4];
    float uv[2];
} ObstacleVertex;

int obstacle_meshes_count(const Shapes *shapes)
{
    int count = 0;
    for (int i = 0; i < shapes->obstacle_count; i++) count += shape_is_mesh(&shapes->obstacles[i]);
    return count;
}

static bool send_distances(const Shapes *shapes, const Sdf *sdf, Shape shape, int number, Error *error)
{
    float(*map)[MESH_TEXELS][MESH_TEXELS] = malloc(MESH_TEXELS * sizeof *map);
    if (!map) return OUT_OF_MEMORY(error);
    /* A sheet that is thinner than a texel would have holes. */
    shape.growth =
        mesh_sdf_is_thin(sdf->mesh_sdf, shapes->scene, sdf->part) ? glm_vec3_max(shape.half_sides) / MESH_TEXELS : 0;
    shape.angle = 0;
    glm_vec3_zero(shape.centre);
    const ShapeProbe probe = probe_of(shapes, shape);
    for (int z = 0; z < MESH_TEXELS; z++)
        for (int y = 0; y < MESH_TEXELS; y++)
            for (int x = 0; x < MESH_TEXELS; x++) {
                vec3 point = {(float)x, (float)y, (float)z};
                for (int axis = 0; axis < 3; axis++)
                    point[axis] = ((2 * point[axis] + 1) / MESH_TEXELS - 1) * shape.half_sides[axis];
                map[z][y][x] = probe_distance(&probe, point) / shape.half_sides[0];
            }
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
    glTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, number * MESH_TEXELS, MESH_TEXELS, MESH_TEXELS, MESH_TEXELS, GL_RED,
                    GL_FLOAT, map);
    free(map);
    return true;
}

/* Makes `starts` the first corner of each texture's triangles. */
static void count_corners(const Model *model, int *starts, int texture_count)
{
    memset(starts, 0, (size_t)texture_count * sizeof *starts);
    for (int i = 0; i < model->first_lid; i++) {
        const int next = triangle_texture(model, &model->triangles[i]) + 1;
        if (next < texture_count) starts[next] += 3;
    }
    for (int i = 1; i < texture_count; i++) starts[i] += starts[i - 1];
}

/* `starts` is NULL without textures. Otherwise it is moved on to their ends. */
static void list_corners(const MeshSdf *mesh_sdf, vec3 *normals, ObstacleVertex *all, int *starts)
{
    const Model *model = &mesh_sdf->model;
    vec3 normal;
    for (const Triangle *triangle = model->triangles; triangle < model->triangles + model->first_lid; triangle++) {
        triangle_normal(mesh_sdf->positions, triangle, normal);
        glm_vec3_normalize(normal);
        for (int k = 0; k < 3; k++) glm_vec3_add(normals[triangle->corners[k]], normal, normals[triangle->corners[k]]);
    }
    for (int i = 0; i < model->vertex_count; i++) glm_vec3_normalize(normals[i]);
    for (const Triangle *triangle = model->triangles; triangle < model->triangles + model->first_lid; triangle++) {
        triangle_normal(mesh_sdf->positions, triangle, normal);
        glm_vec3_normalize(normal);
        ObstacleVertex *corners =
            all + (starts ? starts[triangle_texture(model, triangle)] : 3 * (triangle - model->triangles));
        if (starts) starts[triangle_texture(model, triangle)] += 3;
        for (int k = 0; k < 3; k++, corners++) {
            float *smooth = normals[triangle->corners[k]];
            glm_vec3_copy(glm_vec3_dot(smooth, normal) > crease ? smooth : normal, corners->normal);
            corner_appearance(model, triangle, k, starts != NULL, corners->paint, corners->uv);
            for (int axis = 0; axis < 3; axis++)
                corners->position[axis] =
                    (2 * mesh_sdf->positions[triangle->corners[k]][axis] + 1) / (float)mesh_sdf->sides[axis] - 1;
        }
    }
}

static bool send_triangles(ObstacleMeshes *meshes, const MeshSdf *mesh_sdf, int number, Error *error)
{
    const size_t count = 3 * (size_t)mesh_sdf->model.first_lid;
    vec3 *normals = calloc((size_t)mesh_sdf->model.vertex_count, sizeof *normals);
    ObstacleVertex *corners = malloc(count * sizeof *corners);
    const bool good = (normals && corners) || OUT_OF_MEMORY(error);
    if (good) {
        int *starts = meshes->texture_ends[number];
        if (starts) count_corners(&mesh_sdf->model, starts, meshes->textures[number].count);
        list_corners(mesh_sdf, normals, corners, starts);
        if (!meshes->buffers[number]) glGenBuffers(1, &meshes->buffers[number]);
        glBindBuffer(GL_ARRAY_BUFFER, meshes->buffers[number]);
        glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(count * sizeof *corners), corners, GL_DYNAMIC_DRAW);
        meshes->corner_counts[number] = (int)count;
    }
    free(normals);
    free(corners);
    return good;
}

static void make_texture(ObstacleMeshes *meshes, int count)
{
    glGenTextures(1, &meshes->texture);
    glBindTexture(GL_TEXTURE_3D, meshes->texture);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_R32F, MESH_TEXELS, MESH_TEXELS, count * MESH_TEXELS, 0, GL_RED, GL_FLOAT, NULL);
    glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
}

/* An obstacle's own `colour` takes the place of its file's. */
static bool send_colours(ObstacleMeshes *meshes, const Shapes *shapes, const Part *part, int number, Error *error)
{
    const MeshSdf *mesh_sdf = shapes_sdf(shapes, part)->mesh_sdf;
    MeshTextures *textures = &meshes->textures[number];
    if (!textures->count && !part->colour.count && mesh_sdf->model.appearance_count > 0) {
        if (!mesh_textures_load(textures, &mesh_sdf->model, error)) return false;
        if (!(meshes->texture_ends[number] = calloc((size_t)textures->count, sizeof(int)))) return OUT_OF_MEMORY(error);
    }
    if (!meshes->colours) {
        glGenTextures(1, &meshes->colours);
        glBindTexture(GL_TEXTURE_3D, meshes->colours);
        const int size[3] = {MESH_TEXELS, MESH_TEXELS, obstacle_meshes_count(shapes) * MESH_TEXELS};
        if (!volume_texture_shape(size, GL_RGBA8, error)) return false;
    }
    uint8_t(*texels)[4] = malloc(sizeof *texels * MESH_TEXELS * MESH_TEXELS * MESH_TEXELS);
    if (!texels) return OUT_OF_MEMORY(error);
    mesh_colours_splat(mesh_sdf, textures->count ? textures : NULL, texels);
    glBindTexture(GL_TEXTURE_3D, meshes->colours);
    glTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, number * MESH_TEXELS, MESH_TEXELS, MESH_TEXELS, MESH_TEXELS, GL_RGBA,
                    GL_UNSIGNED_BYTE, texels);
    free(texels);
    return true;
}

bool obstacle_meshes_update(ObstacleMeshes *meshes, const Shapes *shapes, Error *error)
{
    for (int i = 0, number = -1; i < shapes->obstacle_count; i++) {
        const Shape *shape = &shapes->obstacles[i];
        if (!shape_is_mesh(shape) || meshes->editions[++number] == shape->edition) continue;
        if (!meshes->texture) make_texture(meshes, obstacle_meshes_count(shapes));
        glBindTexture(GL_TEXTURE_3D, meshes->texture);
        const Sdf *sdf = shapes_sdf(shapes, &shapes->scene->obstacles.at[i]);
        if (!send_distances(shapes, sdf, *shape, number, error) ||
            (shapes->scene->look.environment[0] &&
             !send_colours(meshes, shapes, &shapes->scene->obstacles.at[i], number, error)) ||
            !send_triangles(meshes, sdf->mesh_sdf, number, error))
            return false;
        meshes->editions[number] = shape->edition;
    }
    return true;
}

void obstacle_meshes_draw(const ObstacleMeshes *meshes, int number)
{
    ASSERT(number >= 0 && number < MAX_SDFS && meshes->buffers[number]);
    glBindBuffer(GL_ARRAY_BUFFER, meshes->buffers[number]);
    vertex_attribute(0, 3, GL_FLOAT, sizeof(ObstacleVertex), offsetof(ObstacleVertex, position));
    vertex_attribute(1, 3, GL_FLOAT, sizeof(ObstacleVertex), offsetof(ObstacleVertex, normal));
    vertex_attribute(2, 4, GL_UNSIGNED_BYTE, sizeof(ObstacleVertex), offsetof(ObstacleVertex, paint));
    vertex_attribute(3, 2, GL_FLOAT, sizeof(ObstacleVertex), offsetof(ObstacleVertex, uv));
    const MeshTextures *textures = &meshes->textures[number];
    const int *ends = meshes->texture_ends[number];
    glUniform1i(uniform("is_textured"), ends != NULL);
    glUniform1i(uniform("mesh_texture"), 1 + UNIT_MESH_TEXTURE);
    if (!ends) glDrawArrays(GL_TRIANGLES, 0, meshes->corner_counts[number]);
    for (int i = 0, first = 0; ends && i < textures->count; first = ends[i++]) {
        uniform_texture("mesh_texture", UNIT_MESH_TEXTURE, &textures->textures[i]);
        glDrawArrays(GL_TRIANGLES, first, ends[i] - first);
    }
    vertex_attributes_off(4);
}

void obstacle_meshes_release(ObstacleMeshes *meshes)
{
    glDeleteTextures(1, &meshes->texture);
    glDeleteTextures(1, &meshes->colours);
    for (int i = 0; i < MAX_SDFS; i++) {
        mesh_textures_release(&meshes->textures[i]);
        free(meshes->texture_ends[i]);
    }
    glDeleteBuffers(MAX_SDFS, meshes->buffers);
    *meshes = (ObstacleMeshes){0};
}
