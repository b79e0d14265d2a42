/* The public functions: checks of their arguments, round a World. */
#include "undine/undine.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "world/world.h"

struct undine_world {
    Compute *compute;
    World *world;
};

static undine_status report(bool good, const Error *error, undine_message *message)
{
    if (good) return UNDINE_OK;
    if (message) snprintf(message->text, sizeof message->text, "%s", error->message);
    return error->status == STATUS_BAD_INPUT ? UNDINE_BAD_INPUT : UNDINE_FAILED;
}

#define GIVEN(pointer, error) ((pointer) || REFUSE(error, "`" #pointer "` is NULL"))

const char *undine_version(void)
{
    return UNDINE_VERSION;
}

undine_status undine_world_create(undine_world **world, const char *scene, const char *const *settings, int device,
                                  undine_message *message)
{
    Error error;
    if (world) *world = NULL;
    if (!GIVEN(world, &error) || !GIVEN(scene, &error)) return report(false, &error, message);
    Overrides overrides = {settings, 0};
    while (settings && settings[overrides.count]) overrides.count++;
    Scene *loaded = scene_load(scene, overrides, &error);
    const bool good = loaded && ((*world = calloc(1, sizeof **world)) || OUT_OF_MEMORY(&error)) &&
                      ((*world)->compute = compute_open(device, 0, &error)) &&
                      ((*world)->world = world_create((*world)->compute, loaded, &error));
    free(loaded);
    if (!good) undine_world_destroy(world);
    return report(good, &error, message);
}

void undine_world_destroy(undine_world **world)
{
    if (!world || !*world) return;
    world_destroy((*world)->world);
    compute_close((*world)->compute);
    free(*world);
    *world = NULL;
}

undine_status undine_world_set(undine_world *world, const char *setting, undine_message *message)
{
    Error error;
    return report(GIVEN(world, &error) && GIVEN(setting, &error) && world_set(world->world, setting, &error), &error,
                  message);
}

undine_status undine_world_stroke(undine_world *world, float from_x, float from_y, float to_x, float to_y,
                                  float seconds, float shade, undine_message *message)
{
    Error error;
    const float size = fabsf(from_x) + fabsf(from_y) + fabsf(to_x) + fabsf(to_y) + fabsf(seconds) + fabsf(shade);
    const bool good =
        GIVEN(world, &error) && ((size < 1e6F && seconds >= 0) ||
                                 REFUSE(&error, "a stroke's numbers must be within 1e6, and its time not negative"));
    if (good) world_stroke(world->world, (Stroke){{from_x, from_y}, {to_x, to_y}, seconds, shade, 1, TOOL_BRUSH});
    return report(good, &error, message);
}

undine_status undine_world_step(undine_world *world, undine_message *message)
{
    Error error;
    double speed;
    return report(GIVEN(world, &error) && world_step(world->world, &error) &&
                      world_max_speed(world->world, &speed, &error),
                  &error, message);
}

double undine_world_time(const undine_world *world)
{
    return world ? world_time(world->world) : NAN;
}

undine_status undine_world_read(undine_world *world, const char *field, int shape[4], float *values, size_t capacity,
                                undine_message *message)
{
    Error error;
    FieldName name;
    Field read = {0};
    bool good = GIVEN(world, &error) && GIVEN(field, &error) && GIVEN(shape, &error) &&
                field_find(field, &name, &error) && world_read_field(world->world, name, &read, &error);
    if (good) {
        memcpy(shape, read.cells, sizeof read.cells);
        shape[3] = read.channels;
        const size_t count = field_cell_count(&read) * (size_t)read.channels;
        good = !values || count <= capacity ||
               REFUSE(&error, "the field has %zu floats, and there is room for %zu", count, capacity);
        if (good && values) memcpy(values, read.values, count * sizeof *values);
    }
    free(read.values);
    return report(good, &error, message);
}
