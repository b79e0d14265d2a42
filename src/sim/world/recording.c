/* The coarser run that a [control] section follows. */
#include <stdio.h>
#include <stdlib.h>

#include "sim/world/state.h"
#include "sim/world/world.h"

static bool check_run(const Scene *scene, const Scene *run, Error *error)
{
    for (int i = 0; i < run->control_count; i++)
        if (run->controls[i].run[0]) return REFUSE(error, "it follows a run itself");
    if (!scene_has(run, FLUID_LIQUID)) return REFUSE(error, "it has no liquid");
    return run->dimensions == scene->dimensions ||
           REFUSE(error, "it is %dD, and this scene is %dD", run->dimensions, scene->dimensions);
}

Scene *recording_load(const Scene *scene, const ControlSettings *settings, Error *error)
{
    char cells[32];
    snprintf(cells, sizeof cells, "domain.cells=%d", settings->cells);
    Scene *run = scene_load(settings->run, (Overrides){(const char *const[]){cells}, 1}, error);
    if (run && check_run(scene, run, error)) return run;
    error_prefix(error, "the run %s: ", settings->run);
    free(run);
    return NULL;
}

static bool record_frame(ControlRecording *recording, World *world, Error *error)
{
    Field fill = {0}, velocity = {0};
    bool good =
        world_read_field(world, FIELD_FILL, &fill, error) && world_read_field(world, FIELD_VELOCITY, &velocity, error);
    for (size_t i = 0; good && i < field_cell_count(&fill); i++) {
        ControlParticle particle = {.coverage = fill.values[i]};
        if (particle.coverage < 0.05F) continue;
        size_t rest = i;
        for (int axis = 0; axis < velocity.channels && axis < 3; rest /= (size_t)fill.cells[axis++]) {
            particle.position[axis] = recording->all.spacing * ((float)(rest % (size_t)fill.cells[axis]) + 0.5F);
            particle.velocity[axis] = velocity.values[i * (size_t)velocity.channels + (size_t)axis];
        }
        good = control_particles_add(&recording->all, particle, error);
    }
    recording->starts[++recording->frame_count] = recording->all.count;
    free(fill.values);
    free(velocity.values);
    return good;
}

// NOLINTNEXTLINE(misc-no-recursion): a run follows no run
bool recording_make(ControlRecording *recording, const Shapes *shapes, const ControlSettings *settings, Error *error)
{
    Scene *run = recording_load(shapes->scene, settings, error);
    World *world = run ? world_create_with(shapes->compute, run, shapes->reader, quality_at(RUNG_MEDIUM), error) : NULL;
    free(run);
    const int count = (int)ceil(settings->seconds * RECORDING_FPS) + 1;
    bool good = world && ((recording->starts = calloc((size_t)count + 1, sizeof(int))) || OUT_OF_MEMORY(error));
    if (good) recording->all.spacing = (float)scene_cell_size(world->scene);
    for (int frame = 0; good && frame < count; frame++) {
        double speed;
        while (good && world_time(world) + world_time_step(world) / 2 < (double)frame / RECORDING_FPS)
            good = world_step(world, error);
        good = good && world_max_speed(world, &speed, error) && record_frame(recording, world, error);
    }
    world_destroy(world);
    return good;
}
