#include "sim/surface/copy.h"

#include <cglm/cglm.h>
#include <stdlib.h>
#include <string.h>

bool mesh_copy_make(MeshCopy *copy, int vertex_count, int triangle_count, bool are_points, Error *error)
{
    const size_t vertices = (size_t)vertex_count + 1;
    *copy = (MeshCopy){.vertices = calloc(vertices, sizeof(Vertex)),
                       .triangles = calloc((size_t)triangle_count + 1, sizeof(uint32_t[3])),
                       .velocities = calloc(vertices, sizeof(vec3)),
                       .radii = are_points ? calloc(vertices, sizeof(float)) : NULL};
    copy->mesh = (Mesh){copy->vertices, (const uint32_t(*)[3])copy->triangles, vertex_count, triangle_count,
                        false,          (const float(*)[3])copy->velocities,   copy->radii};
    return (copy->vertices && copy->triangles && copy->velocities && (copy->radii || !are_points)) ||
           OUT_OF_MEMORY(error);
}

bool mesh_copy_of(MeshCopy *copy, const Mesh *mesh, Error *error)
{
    if (!mesh_copy_make(copy, mesh->vertex_count, mesh->triangle_count, false, error)) return false;
    if (mesh->vertex_count) memcpy(copy->vertices, mesh->vertices, (size_t)mesh->vertex_count * sizeof(Vertex));
    if (mesh->triangle_count)
        memcpy(copy->triangles, mesh->triangles, (size_t)mesh->triangle_count * sizeof(uint32_t[3]));
    copy->mesh.has_dye = mesh->has_dye;
    return true;
}

void mesh_copy_free(MeshCopy *copy)
{
    free(copy->vertices);
    free(copy->triangles);
    free(copy->velocities);
    free(copy->radii);
    *copy = (MeshCopy){0};
}

typedef struct {
    vec3 position, normal;
    float count;
} OneRing;

/* In a closed mesh, the corners that follow a vertex in its triangles are its neighbours. */
static void move_toward_neighbours(MeshCopy *copy, OneRing *rings, float share)
{
    memset(rings, 0, (size_t)copy->mesh.vertex_count * sizeof *rings);
    for (int i = 0; i < 3 * copy->mesh.triangle_count; i++) {
        OneRing *ring = &rings[copy->triangles[i / 3][i % 3]];
        Vertex *next = &copy->vertices[copy->triangles[i / 3][(i + 1) % 3]];
        glm_vec3_add(ring->position, next->position, ring->position);
        glm_vec3_muladds(next->normal, 1 - next->on_solid, ring->normal);
        ring->count++;
    }
    for (int i = 0; i < copy->mesh.vertex_count - copy->drop_vertices; i++) {
        Vertex *vertex = &copy->vertices[i];
        if (vertex->on_solid > 0 || rings[i].count == 0) continue;
        glm_vec3_divs(rings[i].position, rings[i].count, rings[i].position);
        glm_vec3_lerp(vertex->position, rings[i].position, share, vertex->position);
        glm_vec3_muladds(rings[i].normal, fmaxf(share, 0) / rings[i].count, vertex->normal);
        glm_vec3_normalize(vertex->normal);
    }
}

bool mesh_smooth(MeshCopy *copy, int passes, Error *error)
{
    if (passes == 0) return true;
    OneRing *rings = calloc((size_t)copy->mesh.vertex_count + 1, sizeof *rings);
    if (!rings) return OUT_OF_MEMORY(error);
    for (int pass = 0; pass < 2 * passes; pass++) move_toward_neighbours(copy, rings, pass % 2 ? -0.53F : 0.5F);
    free(rings);
    return true;
}

static int compare_cubes(const void *first, const void *second)
{
    const BinnedVertex *a = first, *b = second;
    for (int axis = 2; axis >= 0; axis--)
        if (a->cube[axis] != b->cube[axis]) return a->cube[axis] < b->cube[axis] ? -1 : 1;
    return a->vertex - b->vertex;
}

BinnedVertex *mesh_bin_vertices(const Mesh *mesh, double side)
{
    BinnedVertex *binned = calloc((size_t)mesh->vertex_count + 1, sizeof *binned);
    if (!binned) return NULL;
    for (int i = 0; i < mesh->vertex_count; i++) {
        binned[i].vertex = i;
        /* Walls, and with them many vertices, often lie on the cubes' faces. */
        for (int axis = 0; axis < 3; axis++)
            binned[i].cube[axis] = (int)floor(mesh->vertices[i].position[axis] / side + 1e-3);
    }
    qsort(binned, (size_t)mesh->vertex_count, sizeof *binned, compare_cubes);
    return binned;
}

int next_bin(const BinnedVertex *binned, int count, int first)
{
    int next = first;
    while (next < count && memcmp(binned[next].cube, binned[first].cube, sizeof binned->cube) == 0) next++;
    return next;
}

static void add_share(MeshCopy *simple, int to, const Mesh *mesh, int from, float share)
{
    Vertex *sum = &simple->vertices[to], vertex = mesh->vertices[from];
    glm_vec3_muladds(vertex.position, share, sum->position);
    glm_vec3_muladds(vertex.normal, share, sum->normal);
    glm_vec3_muladds(vertex.dye, share, sum->dye);
    if (mesh->velocities) glm_vec3_muladds((float *)mesh->velocities[from], share, simple->velocities[to]);
}

bool mesh_simplify(MeshCopy *simple, const Mesh *mesh, double side, Error *error)
{
    BinnedVertex *binned = mesh_bin_vertices(mesh, side);
    uint32_t *numbers = calloc((size_t)mesh->vertex_count + 1, sizeof *numbers);
    const bool good = mesh_copy_make(simple, mesh->vertex_count, mesh->triangle_count, false, error) &&
                      ((binned && numbers) || OUT_OF_MEMORY(error));
    int vertices = 0, triangles = 0;
    for (int first = 0, next; good && first < mesh->vertex_count; first = next, vertices++) {
        next = next_bin(binned, mesh->vertex_count, first);
        for (int i = first; i < next; i++) {
            numbers[binned[i].vertex] = (uint32_t)vertices;
            add_share(simple, vertices, mesh, binned[i].vertex, 1 / (float)(next - first));
        }
        float *normal = simple->vertices[vertices].normal;
        if (glm_vec3_norm(normal) < 1e-3F) normal[1] = 1;
        glm_vec3_normalize(normal);
    }
    for (int i = 0; good && i < mesh->triangle_count; i++) {
        uint32_t *corners = simple->triangles[triangles];
        for (int k = 0; k < 3; k++) corners[k] = numbers[mesh->triangles[i][k]];
        triangles += corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0];
    }
    simple->mesh.vertex_count = vertices;
    simple->mesh.triangle_count = triangles;
    simple->mesh.has_dye = mesh->has_dye;
    free(binned);
    free(numbers);
    return good;
}
