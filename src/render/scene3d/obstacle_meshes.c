#include "render/scene3d/obstacle_meshes.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "sim/shapes/probe.h"

static const float crease = 0.8F; /* a triangle that bends from its neighbours past this cosine is shaded flat */

typedef struct {
    vec3 position, normal;
    uint8_t paint[4];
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

static void list_corners(const MeshSdf *mesh_sdf, vec3 *normals, ObstacleVertex *corners)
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
        for (int k = 0; k < 3; k++, corners++) {
            float *smooth = normals[triangle->corners[k]];
            glm_vec3_copy(glm_vec3_dot(smooth, normal) > crease ? smooth : normal, corners->normal);
            memcpy(corners->paint, triangle->paint, sizeof corners->paint);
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
        list_corners(mesh_sdf, normals, corners);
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

bool obstacle_meshes_update(ObstacleMeshes *meshes, const Shapes *shapes, Error *error)
{
    for (int i = 0, number = -1; i < shapes->obstacle_count; i++) {
        const Shape *shape = &shapes->obstacles[i];
        if (!shape_is_mesh(shape) || meshes->editions[++number] == shape->edition) continue;
        if (!meshes->texture) make_texture(meshes, obstacle_meshes_count(shapes));
        glBindTexture(GL_TEXTURE_3D, meshes->texture);
        const Sdf *sdf = shapes_sdf(shapes, &shapes->scene->obstacles.at[i]);
        if (!send_distances(shapes, sdf, *shape, number, error) ||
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
    glDrawArrays(GL_TRIANGLES, 0, meshes->corner_counts[number]);
    vertex_attributes_off(3);
}

void obstacle_meshes_release(ObstacleMeshes *meshes)
{
    glDeleteTextures(1, &meshes->texture);
    glDeleteBuffers(MAX_SDFS, meshes->buffers);
    *meshes = (ObstacleMeshes){0};
}
