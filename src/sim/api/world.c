/* The public functions that make a world and step it. */
#include <math.h>
#include <stdlib.h>

#include "core/scene/presets.h"
#include "sim/api/handles.h"
#include "sim/world/state.h"

/* PoCL holds memory for each launch that waits, and a cancel should not wait for a long queue either. */
enum { STEPS_IN_BATCH = 8 };

const char *undine_version(void)
{
    return UNDINE_VERSION;
}

undine_status undine_device_create(undine_device **device, int number, undine_message *message)
{
    Error error;
    if (device) *device = NULL;
    return api_report(GIVEN(device, &error) &&
                          (number >= -1 || REFUSE(&error, "a device's number is -1 or more, not %d", number)) &&
                          (*device = device_handle(compute_open(number, 0, &error))),
                      &error, message);
}

void undine_device_destroy(undine_device **device)
{
    if (!device) return;
    compute_close((Compute *)*device);
    *device = NULL;
}

static bool open_on(undine_world **handle, undine_scene *scene, Compute *compute, int device, Error *error)
{
    if (!api_resolve(scene, error)) return false;
    undine_world *world = *handle = calloc(1, sizeof *world);
    if (!world) return OUT_OF_MEMORY(error);
    world->screen_aspect = scene->screen_aspect;
    const bool is_preset = scene->source && preset_find(scene->source) >= 0;
    if ((world->origin = scene_clone(scene->resolved, error))) world->origin->screen_aspect = scene->screen_aspect;
    if (world->origin && (!is_preset || api_copy_scene(&world->preset, scene, error)) &&
        (compute || (compute = world->own_compute = compute_open(device, 0, error))) &&
        (world->world = world_create_with(compute, world->origin, scene->reader, scene->quality, error))) {
        world->origin->given_meshes = world->world->written->given_meshes = world->world->scene->given_meshes = NULL;
        world->world->cameras[LOCAL_CAMERA].is_watched = scene->measures_motion;
        if (scene->warnings.length) text_add(&world->warnings, scene->warnings.chars, scene->warnings.length);
        return true;
    }
    undine_world_destroy(handle);
    return false;
}

undine_status undine_world_open(undine_world **world, undine_scene *scene, undine_device *device,
                                undine_message *message)
{
    Error error;
    if (world) *world = NULL;
    return api_report(GIVEN(world, &error) && GIVEN(scene, &error) &&
                          open_on(world, scene, (Compute *)device, DEVICE_AUTOMATIC, &error),
                      &error, message);
}

undine_status undine_world_create(undine_world **world, const char *scene, const char *const *settings, int device,
                                  undine_message *message)
{
    Error error;
    if (world) *world = NULL;
    if (!GIVEN(world, &error) || !GIVEN(scene, &error)) return api_report(false, &error, message);
    undine_scene given = {(char *)scene, (char **)settings, .quality = quality_at(RUNG_MEDIUM)};
    while (settings && settings[given.setting_count]) given.setting_count++;
    const bool good = open_on(world, &given, NULL, device, &error);
    free((Scene *)given.resolved);
    free(given.warnings.chars);
    return api_report(good, &error, message);
}

void undine_world_destroy(undine_world **world)
{
    if (!world || !*world) return;
    if ((*world)->queued_steps) clReleaseEvent((*world)->queued_steps);
    if ((*world)->world) health_release(&(*world)->health, (*world)->world->compute);
    world_destroy((*world)->world);
    compute_close((*world)->own_compute);
    free((*world)->field.values);
    free((*world)->origin);
    free((*world)->warnings.chars);
    undine_scene_destroy(&(*world)->preset);
    free(*world);
    *world = NULL;
}

bool api_change(undine_world *world, Error *error)
{
    if (!GIVEN(world, error)) return false;
    free(world->field.values);
    world->field.values = NULL;
    world->stats = (FluidStats){0};
    return true;
}

undine_status undine_world_prepare(undine_world *world, int with_camera, undine_message *message)
{
    Error error;
    return api_report(api_change(world, &error) && world_warm_up(world->world, with_camera, &error), &error, message);
}

const char *undine_world_warning(undine_world *world)
{
    const char *warning = world ? world_warning(world->world) : NULL;
    if (warning || !undine_world_text_warnings(world)) return warning;
    return "a value may not be read as it was meant; undine_world_text_warnings tells which";
}

const char *undine_world_text_warnings(undine_world *world)
{
    return world && world->warnings.length ? world->warnings.chars : NULL;
}

/* Waits for the batch of steps before the one that has just been queued, so the device still has that one to work on.
 */
static bool limit_queue(undine_world *world, Error *error)
{
    Compute *compute = world->world->compute;
    cl_event earlier = world->queued_steps;
    world->queued_steps = NULL;
    compute_note(compute, clEnqueueMarkerWithWaitList(compute->queue, 0, NULL, &world->queued_steps), "computing");
    if (earlier) {
        compute_wait_for(compute, earlier, "computing");
        clReleaseEvent(earlier);
    }
    return compute_check(compute, error);
}

undine_status undine_world_queue_step(undine_world *world, undine_message *message)
{
    Error error;
    return api_report(api_change(world, &error) && world_step(world->world, &error) &&
                          (world->world->steps % STEPS_IN_BATCH || limit_queue(world, &error)),
                      &error, message);
}

undine_status undine_world_wait(undine_world *world, undine_message *message)
{
    Error error;
    return api_report(GIVEN(world, &error) && api_find_speed(world, &error), &error, message);
}

undine_status undine_world_step(undine_world *world, undine_message *message)
{
    const undine_status status = undine_world_queue_step(world, message);
    return status ? status : undine_world_wait(world, message);
}

undine_status undine_world_check_memory(undine_world *world, undine_message *message)
{
    Error error;
    return api_report(GIVEN(world, &error) && world_within_budget(world->world, &error), &error, message);
}

undine_status undine_world_run(undine_world *world, double time, undine_progress progress, void *user,
                               undine_message *message)
{
    Error error;
    if (!GIVEN(world, &error) || (!(time >= 0 && time <= 1e9) && !REFUSE(&error, "`time` is from 0 to 1e9 s")))
        return api_report(false, &error, message);
    const double start = undine_world_time(world);
    /* Just under a half, so that ties fall the same way whatever the rounding. */
    for (bool goes_on = start + 0.4999 * undine_world_time_step(world) < time; goes_on;) {
        if (atomic_exchange(&world->is_cancelled, false)) {
            if (message) snprintf(message->text, sizeof message->text, "cancelled at %g s", undine_world_time(world));
            return UNDINE_CANCELLED;
        }
        undine_status status = undine_world_queue_step(world, message);
        if (status || (status = undine_world_check_memory(world, message))) return status;
        goes_on = undine_world_time(world) + 0.4999 * undine_world_time_step(world) < time;
        if (progress) progress(user, goes_on ? (undine_world_time(world) - start) / (time - start) : 1);
    }
    return undine_world_wait(world, message);
}

void undine_world_cancel(undine_world *world)
{
    if (world) atomic_store(&world->is_cancelled, true);
}

double undine_world_time(const undine_world *world)
{
    return world ? world_time(world->world) : NAN;
}

double undine_world_time_step(const undine_world *world)
{
    return world ? world_time_step(world->world) : NAN;
}
