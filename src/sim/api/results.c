/* The public functions that read a world. */
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "sim/api/handles.h"
#include "sim/world/mesh_export.h"
#include "sim/world/state.h"

bool api_find_speed(undine_world *world, Error *error)
{
    double speed;
    return world_measure_cached(world->world, "max_speed", &world->stats, &speed, error) &&
           world_check_speed(world->world, speed, error);
}

undine_status undine_world_measure(undine_world *world, const char *name, double *value, undine_message *message)
{
    Error error;
    return api_report(GIVEN(world, &error) && GIVEN(name, &error) && GIVEN(value, &error) &&
                          world_measure_cached(world->world, name, &world->stats, value, &error) &&
                          compute_check(world->world->compute, &error),
                      &error, message);
}

static bool has_room(size_t count, size_t capacity, Error *error)
{
    return count <= capacity || REFUSE(error, "there are %zu floats, and there is room for %zu", count, capacity);
}

/* Asking for the shape reads the field, so it is kept for the call that takes it. */
undine_status undine_world_read(undine_world *world, const char *field, int shape[4], float *values, size_t capacity,
                                undine_message *message)
{
    Error error;
    FieldName name;
    if (!GIVEN(world, &error) || !GIVEN(field, &error) || !GIVEN(shape, &error) || !field_find(field, &name, &error))
        return api_report(false, &error, message);
    Field read = world->field;
    world->field.values = NULL;
    if (world->field_name != name) {
        free(read.values);
        read.values = NULL;
    }
    bool good = read.values || world_read_field(world->world, name, &read, &error);
    if (good) {
        memcpy(shape, read.cells, sizeof read.cells);
        shape[3] = read.channels;
        const size_t count = field_cell_count(&read) * (size_t)read.channels;
        good = !values || has_room(count, capacity, &error);
        if (good && values) memcpy(values, read.values, count * sizeof *values);
    }
    if (good && !values) {
        world->field = read;
        world->field_name = name;
    } else {
        free(read.values);
    }
    return api_report(good, &error, message);
}

undine_status undine_world_read_layers(undine_world *world, const char *field, int first, int count, float *values,
                                       size_t capacity, undine_message *message)
{
    Error error;
    FieldName name;
    Field read = {0};
    if (!GIVEN(world, &error) || !GIVEN(field, &error) || !GIVEN(values, &error) || !field_find(field, &name, &error))
        return api_report(false, &error, message);
    const bool good = world_read_layers(world->world, name, first, count, &read, &error) &&
                      has_room(field_cell_count(&read) * (size_t)read.channels, capacity, &error);
    if (good) memcpy(values, read.values, field_cell_count(&read) * (size_t)read.channels * sizeof *values);
    free(read.values);
    return api_report(good, &error, message);
}

static bool copy_mesh(undine_world *world, const char *what, MeshCopy *copy, Error *error)
{
    World *inner = world->world;
    const bool is_foam = strcmp(what, "foam") == 0;
    if (is_foam || strcmp(what, "drops") == 0) return world_copy_spray(inner, is_foam, copy, error);
    if (strcmp(what, "particles") == 0) return world_copy_particles(inner, copy, error);
    if (strcmp(what, "surface") != 0)
        return REFUSE(error, "there is no mesh \"%s\"; use surface, drops, foam or particles", what);
    return world_copy_surface(inner, copy, error);
}

undine_status undine_world_mesh(undine_world *world, const char *what, undine_mesh **mesh, undine_message *message)
{
    Error error;
    if (mesh) *mesh = NULL;
    const bool good = GIVEN(world, &error) && GIVEN(what, &error) && GIVEN(mesh, &error) &&
                      ((*mesh = calloc(1, sizeof **mesh)) || OUT_OF_MEMORY(&error)) &&
                      copy_mesh(world, what, &(*mesh)->copy, &error);
    if (!good) undine_mesh_destroy(mesh);
    return api_report(good, &error, message);
}

void undine_mesh_destroy(undine_mesh **mesh)
{
    if (!mesh || !*mesh) return;
    mesh_copy_free(&(*mesh)->copy);
    free(*mesh);
    *mesh = NULL;
}

int undine_mesh_vertex_count(const undine_mesh *mesh)
{
    return mesh ? mesh->copy.mesh.vertex_count : 0;
}

int undine_mesh_triangle_count(const undine_mesh *mesh)
{
    return mesh ? mesh->copy.mesh.triangle_count : 0;
}

const uint32_t *undine_mesh_triangles(const undine_mesh *mesh)
{
    return mesh ? mesh->copy.triangles[0] : NULL;
}

static bool read_attribute(const MeshCopy *copy, const char *name, float *values, size_t capacity, Error *error)
{
    const struct {
        const char *name;
        const float *first;
        size_t stride, count;
    } attributes[] = {{"place", copy->vertices->position, sizeof(Vertex), 3},
                      {"normal", copy->vertices->normal, sizeof(Vertex), 3},
                      {"dye", copy->vertices->dye, sizeof(Vertex), 3},
                      {"velocity", copy->velocities[0], sizeof(float[3]), 3},
                      {"radius", copy->radii ? copy->radii : &(const float){0}, copy->radii ? sizeof(float) : 0, 1}};
    for (int i = 0; i < COUNT_OF(attributes); i++) {
        if (strcmp(name, attributes[i].name) != 0) continue;
        const size_t count = attributes[i].count, vertices = (size_t)copy->mesh.vertex_count;
        if (!has_room(count * vertices, capacity, error)) return false;
        for (size_t vertex = 0; vertex < vertices; vertex++)
            memcpy(values + count * vertex, (const char *)attributes[i].first + attributes[i].stride * vertex,
                   count * sizeof *values);
        return true;
    }
    return REFUSE(error, "there is no attribute \"%s\"; use place, velocity, normal, dye or radius", name);
}

undine_status undine_mesh_read(const undine_mesh *mesh, const char *attribute, float *values, size_t capacity,
                               undine_message *message)
{
    Error error;
    return api_report(GIVEN(mesh, &error) && GIVEN(attribute, &error) && GIVEN(values, &error) &&
                          read_attribute(&mesh->copy, attribute, values, capacity, &error),
                      &error, message);
}
