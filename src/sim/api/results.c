/* The public functions that read a world. */
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "sim/api/handles.h"
#include "sim/world/geometry.h"

static const WaterTotals *totals_of(undine_world *world)
{
    if (!world->has_totals) world->totals = world_totals(world->world);
    world->has_totals = true;
    return &world->totals;
}

bool api_find_speed(undine_world *world, Error *error)
{
    World *inner = world->world;
    if (!world->has_speed)
        world->max_speed = inner->water ? totals_of(world)->max_speed : smoke_max_speed(inner->smoke);
    world->has_speed = true;
    return world_check_speed(inner, world->max_speed, error);
}

static bool measure(undine_world *world, const char *name, double *value, Error *error)
{
    World *inner = world->world;
    const bool is_mass = strcmp(name, "mass") == 0, is_volume = strcmp(name, "volume") == 0;
    if (strcmp(name, "max_speed") == 0) return api_find_speed(world, error), *value = world->max_speed, true;
    if (strcmp(name, "solver_bytes") == 0) return *value = (double)inner->compute->held_bytes, true;
    if (strcmp(name, "cell_size") == 0) return *value = scene_cell_size(inner->scene), true;
    if (strcmp(name, "steps") == 0) return *value = (double)inner->steps, true;
    if (inner->sea && strcmp(name, "sea_level") == 0) return *value = sea_totals(inner->sea).level, true;
    if (inner->sea && strcmp(name, "sea_limited") == 0) return *value = sea_was_limited(inner->sea), true;
    if (inner->scene->solver == SOLVER_LEVELSET && (is_mass || is_volume))
        return *value = world_liquid_volume(inner) * (is_mass ? inner->scene->smoke.density : 1), true;
    const WaterTotals *totals = inner->water ? totals_of(world) : NULL;
    if (totals && (is_mass || is_volume)) return *value = is_mass ? totals->mass : totals->volume, true;
    if (totals && strcmp(name, "mass_entered") == 0) return *value = totals->mass_entered, true;
    if (totals && strcmp(name, "mass_left") == 0) return *value = totals->mass_left, true;
    if (totals && strcmp(name, "liquid_updates") == 0) return *value = (double)totals->liquid_updates, true;
    return REFUSE(error, "this world has no measure \"%s\"", name);
}

undine_status undine_world_measure(undine_world *world, const char *name, double *value, undine_message *message)
{
    Error error;
    return api_report(GIVEN(world, &error) && GIVEN(name, &error) && GIVEN(value, &error) &&
                          measure(world, name, value, &error) && compute_check(world->world->compute, &error),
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
    if (world->field_name != name) free(read.values), read.values = NULL;
    bool good = read.values || world_read_field(world->world, name, &read, &error);
    if (good) {
        memcpy(shape, read.cells, sizeof read.cells);
        shape[3] = read.channels;
        const size_t count = field_cell_count(&read) * (size_t)read.channels;
        good = !values || has_room(count, capacity, &error);
        if (good && values) memcpy(values, read.values, count * sizeof *values);
    }
    if (good && !values)
        world->field = read, world->field_name = name;
    else
        free(read.values);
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
    Water *water = scene_is_sea_alone(world->origin) ? NULL : world->world->water;
    const bool good = ((water && name < FIELD_SOLID) ||
                       REFUSE(&error, "only the velocity, pressure, dye and fill of [water] come in layers")) &&
                      ((first >= 0 && count > 0 && count <= water->cells[2] - first) ||
                       REFUSE(&error, "the layers run from 0 to %d", water->cells[2] - 1)) &&
                      water_read_layers(water, name, first, count, &read, &error) &&
                      has_room(field_cell_count(&read) * (size_t)read.channels, capacity, &error);
    if (good) memcpy(values, read.values, field_cell_count(&read) * (size_t)read.channels * sizeof *values);
    free(read.values);
    return api_report(good, &error, message);
}

static bool copy_mesh(undine_world *world, const char *what, MeshCopy *copy, Error *error)
{
    World *inner = world->world;
    const bool is_foam = strcmp(what, "foam") == 0;
    if (is_foam || strcmp(what, "drops") == 0) return world_copy_specks(inner, is_foam, copy, error);
    if (strcmp(what, "particles") == 0) return world_copy_particles(inner, copy, error);
    if (strcmp(what, "surface") != 0)
        return REFUSE(error, "there is no mesh \"%s\"; use surface, drops, foam or particles", what);
    if (!scene_has_liquid(inner->scene) || inner->scene->dimensions != 3)
        return REFUSE(error, "only a 3D liquid has a surface");
    return (world->surface || (world->surface = world_surface(inner, error))) &&
           world_copy_surface(inner, world->surface, copy, error);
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
