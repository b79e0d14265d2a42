#include "support/fluid.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/video/image.h"

#include "core/base/numbers.h"
#include "sim/grid/boundary.h"
#include "sim/world/checkpoint.h"

static Compute *computes[17];

Compute *shared_compute(int lanes)
{
    Error error;
    if (!computes[lanes]) assert_ok(computes[lanes] = compute_open(DEVICE_AUTOMATIC, lanes, &error), error);
    return computes[lanes];
}

Scene *load_scene(const char *source, const char *settings)
{
    char copy[1024], path[PATH_SIZE];
    const char *texts[32];
    Overrides overrides = {texts, 0};
    snprintf(copy, sizeof copy, "%s", settings ? settings : "");
    for (char *rest = copy; rest && *rest;) texts[overrides.count++] = strsep(&rest, ";");
    snprintf(path, sizeof path, "%s%s", strstr(source, ".ini") ? SOURCE_DIR "/tests/scenes/" : "", source);

    Error error;
    Scene *scene =
        *source == '[' ? scene_parse(source, "test", overrides, &error) : scene_load(path, overrides, &error);
    assert_ok(scene, error);
    return scene;
}

World *open_world(const char *source, const char *settings, int lanes)
{
    Error error;
    Scene *scene = load_scene(source, settings);
    World *world = world_create_with(shared_compute(lanes), scene, image_read_shape, quality_at(RUNG_MEDIUM), &error);
    free(scene);
    assert_ok(world, error);
    return world;
}

void run_steps(World *world, int steps)
{
    Error error;
    double speed;
    for (int step = 0; step < steps; step++) {
        assert_ok(world_step(world, &error), error);
        if (step % 8 == 7 || step == steps - 1) assert_ok(world_max_speed(world, &speed, &error), error);
    }
}

void run_seconds(World *world, double seconds)
{
    run_steps(world, (int)lround(seconds / world_time_step(world)));
}

Field read_field(World *world, FieldName name)
{
    Error error;
    Field field;
    assert_ok(world_read_field(world, name, &field, &error), error);
    return field;
}

double field_between(const Field *field, double x, double y, int channel)
{
    const double at_x = clamp(x * field->cells[0] - 0.5, 0, field->cells[0] - 1.0001);
    const double at_y = clamp(y * field->cells[1] - 0.5, 0, field->cells[1] - 1.0001);
    double sum = 0;
    for (int corner = 0; corner < 4; corner++) {
        const int cell_x = (int)at_x + corner % 2, cell_y = (int)at_y + corner / 2;
        sum += (1 - fabs(at_x - cell_x)) * (1 - fabs(at_y - cell_y)) * field_at(field, cell_x, cell_y, channel);
    }
    return sum;
}

double field_sum(const Field *field, int channel)
{
    double sum = 0;
    for (size_t cell = 0; cell < field_cell_count(field); cell++)
        sum += field->values[cell * field->channels + channel];
    return sum;
}

void field_centre(const Field *field, int channel, double centre[3])
{
    const double sum = field_sum(field, channel);
    centre[0] = centre[1] = centre[2] = 0;
    for (int cell = 0; cell < (int)field_cell_count(field); cell++)
        for (int axis = 0, rest = cell; axis < 3; rest /= field->cells[axis++])
            centre[axis] += (rest % field->cells[axis] + 0.5) * field->values[cell * field->channels + channel] / sum;
}

double world_sum(World *world, FieldName name, int channel)
{
    const Field field = read_field(world, name);
    const double sum = field_sum(&field, channel);
    free(field.values);
    return sum;
}

double world_speed(World *world)
{
    Error error;
    double speed;
    assert_ok(world_max_speed(world, &speed, &error), error);
    return speed;
}

double largest_difference(const Field *a, const Field *b)
{
    assert_int_equal(field_cell_count(a), field_cell_count(b));
    double largest = 0;
    for (size_t i = 0; i < field_cell_count(a) * a->channels; i++) {
        const double difference = fabs((double)a->values[i] - b->values[i]);
        if (!(difference <= largest) && !isnan(largest)) largest = difference;
    }
    return largest;
}

bool same_bits(Field a, Field b)
{
    const size_t count = field_cell_count(&a) * a.channels;
    const bool same =
        count == field_cell_count(&b) * b.channels && memcmp(a.values, b.values, count * sizeof(float)) == 0;
    free(a.values);
    free(b.values);
    return same;
}

void set_velocity(MacGrid *mac, VelocityAt velocity)
{
    const Grid *grid = &mac->grid;
    const size_t bytes = (size_t)grid->plane * mac->dimensions * sizeof(float);
    float *faces = calloc(bytes, 1);
    const Extent extent = grid_extent(*grid, 1);
    for (int axis = 0; axis < mac->dimensions; axis++)
        for (int item = 0; item < extent.x * extent.y * extent.z; item++) {
            const int at[3] = {item % extent.x, item / extent.x % extent.y, item / extent.x / extent.y};
            double position[3];
            for (int i = 0; i < 3; i++) position[i] = (at[i] + (i == axis ? 0 : 0.5)) * mac->cell_size;
            faces[axis * grid->plane + grid_index(grid, at[0], at[1], at[2])] = velocity(position, axis);
        }
    compute_write(mac->compute, mac->velocity, 0, bytes, faces);
    free(faces);
    mac->traced = TRACED_NOTHING;
    boundary_apply(mac, QUANTITY_VELOCITY, mac->velocity);
}

double rms_divergence(MacGrid *mac)
{
    const Grid *grid = &mac->grid;
    const float *faces = compute_map(mac->compute, mac->velocity);
    const int *open = mac->apertures ? compute_map(mac->compute, mac->apertures) : NULL;
    assert_non_null(faces);
    double squares = 0, cells = 0;
    for (int item = 0; item < (int)grid_cell_count(grid); item++) {
        const int index = grid_index(grid, item % grid->cells[0], item / grid->cells[0] % grid->cells[1],
                                     item / grid->cells[0] / grid->cells[1]);
        double outflow = 0, opening = 0;
        for (int axis = 0; axis < mac->dimensions; axis++) {
            for (int side = 0; side < 2; side++) {
                const int face = index + side * grid->stride[axis];
                const double share = open ? (open[face] >> FACE_BITS * axis & FACE_MASK) / (double)FACE_UNIT : 1;
                outflow += (2 * side - 1) * share * faces[face + axis * grid->plane];
                opening += share;
            }
        }
        squares += outflow * outflow;
        cells += opening > 0;
    }
    compute_unmap(mac->compute, mac->velocity, faces);
    compute_unmap(mac->compute, mac->apertures, open);
    return sqrt(squares / cells) / mac->cell_size;
}

void pass_checkpoint(World *world, const Scene *origin, bool reads)
{
    Error error;
    const char *path = scratch_path("world.state");
    Archive *archive = reads ? archive_open(path, &error) : archive_create(path, &error);
    assert_ok(archive, error);
    world_serialize(world, origin, archive);
    assert_ok(archive_close(archive, &error), error);
}
