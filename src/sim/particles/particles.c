#include "sim/particles/particles.h"

#include <stdlib.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "sim/particles/homes.h"

static const char source[] = "kernels/sim/particles/move.cl";
static const double home_reach = 0.01; /* of the domain's height; a particle that is nearer counts as at home */

Particles *particles_create(Compute *compute, const Scene *scene, const Shapes *shapes, Error *error)
{
    Particles *particles = malloc(sizeof *particles);
    if (!particles) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    *particles = (Particles){.compute = compute, .scene = scene, .shapes = shapes};
    for (int i = 0; i < scene->cloud_count; i++)
        particles->clouds[i] =
            (Cloud){.settings = &scene->clouds[i], .rng_seed = hash_pair((uint32_t)scene->domain.seed, (uint32_t)i)};
    return particles;
}

void particles_destroy(Particles *particles)
{
    for (int i = 0; particles && i < MAX_CLOUDS; i++) compute_release(particles->compute, &particles->clouds[i].state);
    free(particles);
}

static size_t state_bytes(int count)
{
    return (size_t)round_up(count, CLOUD_ROW) * CLOUD_PLANES * sizeof(float);
}

/* Those that stay keep their state. */
static bool resize(Compute *compute, Cloud *cloud, Error *error)
{
    const int count = cloud->settings->count;
    const size_t bytes = state_bytes(count), kept_bytes = state_bytes(min_int(count, cloud->count));
    if (!compute_fits(compute, (double)bytes, (double)bytes, "particles.count", error)) return false;
    cl_mem state = compute_buffer(compute, bytes);
    compute_copy(compute, state, cloud->state, kept_bytes);
    compute_release(compute, &cloud->state);
    cloud->state = state;
    cloud->count = count;
    return compute_check(compute, error);
}

static Motion motion_of(const Cloud *cloud, const Smoke *smoke)
{
    const CloudSettings *settings = cloud->settings;
    const double time_step = smoke->scene->smoke.time_step;
    Motion motion = {.home = cloud->box,
                     .time_step = (float)time_step,
                     .cell_size = (float)smoke->cell_size,
                     .lag = (float)(settings->mass / settings->drag),
                     .pull = (float)(settings->spring / settings->drag),
                     .grip = (float)settings->grip,
                     .ageing = isnan(settings->lifetime) ? 0 : (float)(time_step / settings->lifetime),
                     .variety = (float)settings->variety,
                     .rng_seed = cloud->rng_seed};
    for (int axis = 0; axis < smoke->dimensions; axis++)
        motion.gravity[axis] = (float)(settings->weight * smoke->scene->domain.gravity.at[axis]);
    return motion;
}

static void colour_from_camera(const Cloud *cloud, const Smoke *smoke, CameraView camera)
{
    double sides[3];
    scene_sides(smoke->scene, sides);
    const int *pixels = camera.grid.cells;
    const double scale = fmin(pixels[0] / sides[0], pixels[1] / sides[1]);
    const Triple shift = {{(float)(pixels[0] - scale * sides[0]) / 2, (float)(pixels[1] - scale * sides[1]) / 2}};
    if (cloud->settings->colour == COLOUR_VISITORS)
        LAUNCH(smoke_program(smoke, source), "colour_from_visitors", cloud_extent(cloud), cloud->state, cloud->box,
               camera.colour, camera.grid, (float)scale, shift, (float)(home_reach * sides[1]),
               (int)!cloud->has_colours);
    else
        LAUNCH(smoke_program(smoke, source), "colour_from_camera", cloud_extent(cloud), cloud->state, cloud->box,
               camera.colour, camera.grid, (float)scale, shift);
}

/* Those from number `first_new` on start afresh. */
static bool step_cloud(Particles *particles, Cloud *cloud, const Smoke *smoke, CameraView camera, int first_new,
                       Error *error)
{
    const CloudSettings *settings = cloud->settings;
    const bool is_resized = cloud->count != settings->count;
    if (is_resized && !resize(particles->compute, cloud, error)) return false;
    if (!homes_update(cloud, particles->shapes, is_resized, error)) return false;
    LAUNCH(smoke_program(smoke, source), "move_particles", cloud_extent(cloud), cloud->state, motion_of(cloud, smoke),
           first_new, smoke->velocity, smoke->grid);
    const bool sees = (settings->colour == COLOUR_CAMERA || settings->colour == COLOUR_VISITORS) && camera.colour;
    if (sees) colour_from_camera(cloud, smoke, camera);
    cloud->has_colours = sees || (settings->colour == COLOUR_PICTURE && cloud->is_on_sdf);
    return true;
}

bool particles_reset(Particles *particles, const Smoke *smoke, Error *error)
{
    for (int i = 0; i < particles->scene->cloud_count; i++)
        if (!step_cloud(particles, &particles->clouds[i], smoke, (CameraView){0}, 0, error)) return false;
    return compute_check(particles->compute, error);
}

bool particles_step(Particles *particles, const Smoke *smoke, CameraView camera, Error *error)
{
    if (particles->scene->cloud_count == 0) return true;
    compute_stage(particles->compute, "particles");
    bool good = true;
    for (Cloud *cloud = particles->clouds; good && cloud < particles->clouds + particles->scene->cloud_count; cloud++)
        good = step_cloud(particles, cloud, smoke, camera, cloud->count, error);
    compute_stage(particles->compute, NULL);
    return good;
}
