#include "render/surface/mesh_buffers.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/base/vector.h"

static bool is_front_face(const Mesh *mesh, const uint32_t triangle[3], const double eye[3])
{
    double edges[2][3], to_eye[3], normal[3];
    for (int axis = 0; axis < 3; axis++) {
        const float first = mesh->vertices[triangle[0]].position[axis];
        for (int i = 0; i < 2; i++) edges[i][axis] = mesh->vertices[triangle[i + 1]].position[axis] - first;
        to_eye[axis] = eye[axis] - first;
    }
    vector_cross(normal, edges[0], edges[1]);
    return vector_dot(normal, to_eye) >= 0;
}

bool mesh_buffers_draw(MeshBuffers *buffers, const Mesh *mesh, const double eye[3], HeightRange heights, Error *error)
{
    if (mesh->triangle_count > buffers->capacity) {
        free(buffers->facing);
        buffers->facing = malloc(2 * (size_t)mesh->triangle_count * sizeof *buffers->facing);
        buffers->capacity = buffers->facing ? 2 * mesh->triangle_count : 0;
        if (!buffers->facing) return OUT_OF_MEMORY(error);
    }
    int count = 0;
    for (int i = 0; i < mesh->triangle_count; i++) {
        const float height = mesh->vertices[mesh->triangles[i][0]].position[1];
        if (height >= heights.low && height < heights.high && is_front_face(mesh, mesh->triangles[i], eye))
            memcpy(buffers->facing[count++], mesh->triangles[i], sizeof *buffers->facing);
    }
    if (count == 0) return true;

    buffer_stream(GL_ARRAY_BUFFER, &buffers->vertices, (size_t)mesh->vertex_count * sizeof(Vertex), mesh->vertices);
    buffer_stream(GL_ELEMENT_ARRAY_BUFFER, &buffers->indices, (size_t)count * sizeof *buffers->facing, buffers->facing);
    static const size_t offsets[] = {offsetof(Vertex, position), offsetof(Vertex, normal), offsetof(Vertex, on_solid),
                                     offsetof(Vertex, dye)};
    for (int i = 0; i < COUNT_OF(offsets); i++)
        vertex_attribute(i, i == 2 ? 1 : 3, GL_FLOAT, sizeof(Vertex), offsets[i]);
    glDrawElements(GL_TRIANGLES, 3 * count, GL_UNSIGNED_INT, NULL);
    vertex_attributes_off(COUNT_OF(offsets));
    return true;
}

void mesh_buffers_release(MeshBuffers *buffers)
{
    glDeleteBuffers(1, &buffers->vertices);
    glDeleteBuffers(1, &buffers->indices);
    free(buffers->facing);
    *buffers = (MeshBuffers){0};
}
