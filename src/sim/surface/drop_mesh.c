#include "sim/surface/drop_mesh.h"

#include <string.h>

enum { CORNERS = 12, FACES = 20 };

static const float most_stretch = 2.6F;
/* The radius of an icosahedron's corners over that of a ball of the same volume. */
static const float corner_reach = 1.18206F;

typedef struct {
    vec3 corners[CORNERS]; /* unit vectors */
    uint32_t faces[FACES][3];
} Icosahedron;

/* The corners are the cyclic permutations of (0, ±1, ±φ), and any three that are all neighbours make a face. */
static Icosahedron make_icosahedron(void)
{
    Icosahedron shape = {0};
    for (int i = 0; i < CORNERS; i++) {
        shape.corners[i][i / 4] = i & 1 ? 1 : -1;
        shape.corners[i][(i / 4 + 1) % 3] = (i & 2 ? 0.5F : -0.5F) * (1 + sqrtf(5));
        glm_vec3_normalize(shape.corners[i]);
    }
    int count = 0;
    for (uint32_t triple = 0; triple < CORNERS * CORNERS * CORNERS && count < FACES; triple++) {
        const uint32_t a = triple / CORNERS / CORNERS, b = triple / CORNERS % CORNERS, c = triple % CORNERS;
        vec3 across;
        glm_vec3_cross(shape.corners[b], shape.corners[c], across);
        const bool are_neighbours = glm_vec3_dot(shape.corners[a], shape.corners[b]) > 0 &&
                                    glm_vec3_dot(shape.corners[b], shape.corners[c]) > 0 &&
                                    glm_vec3_dot(shape.corners[c], shape.corners[a]) > 0;
        if (a < b && a < c && b != c && are_neighbours && glm_vec3_dot(shape.corners[a], across) > 0)
            memcpy(shape.faces[count++], (const uint32_t[3]){a, b, c}, sizeof *shape.faces);
    }
    return shape;
}

/* Scales a vector by `along` in the direction `heading`, and by `across` at right angles to that. */
static void stretch(const vec3 vector, vec3 heading, float along, float across, vec3 result)
{
    glm_vec3_scale((float *)vector, across, result);
    glm_vec3_muladds(heading, (along - across) * glm_vec3_dot((float *)vector, heading), result);
}

static void add_drop(MeshCopy *copy, const Icosahedron *shape, SprayParticle drop, float shutter, float time_scale)
{
    const int first = copy->mesh.vertex_count;
    const float along = fminf(1 + 0.5F * shutter * glm_vec3_norm(drop.velocity) / drop.radius, most_stretch),
                across = 1 / sqrtf(along);
    vec3 heading;
    glm_vec3_normalize_to(drop.velocity, heading);
    for (int i = 0; i < CORNERS; i++) {
        Vertex *vertex = &copy->vertices[first + i];
        stretch(shape->corners[i], heading, along * corner_reach * drop.radius, across * corner_reach * drop.radius,
                vertex->position);
        glm_vec3_add(vertex->position, drop.position, vertex->position);
        stretch(shape->corners[i], heading, 1 / along, 1 / across, vertex->normal);
        glm_vec3_normalize(vertex->normal);
        glm_vec3_copy(drop.dye, vertex->dye);
        glm_vec3_scale(drop.velocity, time_scale, copy->velocities[first + i]);
    }
    for (int i = 0; i < 3 * FACES; i++)
        copy->triangles[copy->mesh.triangle_count + i / 3][i % 3] = (uint32_t)first + shape->faces[i / 3][i % 3];
    copy->mesh.vertex_count += CORNERS;
    copy->mesh.triangle_count += FACES;
    copy->drop_vertices += CORNERS;
}

bool mesh_add_drops(MeshCopy *copy, const SprayParticle *particles, int count, int kind, double shutter,
                    double time_scale, Error *error)
{
    int drops = 0;
    for (int i = 0; i < count; i++) drops += (particles[i].flags & SPRAY_KIND) == kind;
    if (drops == 0) return true;
    const Mesh before = copy->mesh;
    if ((double)FACES * drops + before.triangle_count > INT32_MAX / 3)
        return FAIL(error, "%d drops are too many for one mesh; lower spray.count", drops);
    MeshCopy larger;
    if (!mesh_copy_make(&larger, before.vertex_count + CORNERS * drops, before.triangle_count + FACES * drops, false,
                        error)) {
        mesh_copy_free(&larger);
        return false;
    }
    memcpy(larger.vertices, copy->vertices, (size_t)before.vertex_count * sizeof *copy->vertices);
    memcpy(larger.velocities, copy->velocities, (size_t)before.vertex_count * sizeof *copy->velocities);
    memcpy(larger.triangles, copy->triangles, (size_t)before.triangle_count * sizeof *copy->triangles);
    larger.mesh.vertex_count = before.vertex_count;
    larger.mesh.triangle_count = before.triangle_count;
    larger.mesh.has_dye = before.has_dye;
    const Icosahedron shape = make_icosahedron();
    for (int i = 0; i < count; i++)
        if ((particles[i].flags & SPRAY_KIND) == kind)
            add_drop(&larger, &shape, particles[i], (float)shutter, (float)time_scale);
    mesh_copy_free(copy);
    *copy = larger;
    return true;
}
