#include "sim/particles/particles.h"

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "sim/particles/homes.h"
#include "sim/shapes/barriers.h"

static const char source[] = "kernels/sim/particles/move.cl";
static const double home_reach = 0.01; /* of the domain's height; a particle that is nearer counts as at home */

static bool has_none(const Particles *particles)
{
    return particles->tracers.count == 0 && particles->fluid->scene->cloud_count == 0;
}

bool particles_create(Particles *particles, Fluid *fluid, Error *error)
{
    const Scene *scene = fluid->scene;
    *particles = (Particles){.fluid = fluid};
    for (int i = 0; i < scene->cloud_count; i++)
        particles->clouds[i] =
            (Cloud){.settings = &scene->clouds[i], .rng_seed = hash_pair((uint32_t)scene->domain.seed, (uint32_t)i)};
    return tracers_create(&particles->tracers, fluid->shapes->compute, scene, error) &&
           particles_reset(particles, error);
}

void particles_release(Particles *particles)
{
    if (!particles->fluid) return;
    Compute *compute = particles->fluid->shapes->compute;
    for (int i = 0; i < MAX_CLOUDS; i++) compute_release(compute, &particles->clouds[i].state);
    tracers_destroy(&particles->tracers);
    flow_resampler_release(&particles->resampler, compute);
}

static size_t state_bytes(int count)
{
    return (size_t)round_up(count, CLOUD_ROW) * CLOUD_PLANES * sizeof(float);
}

/* Takes up the settings' count. The particles that stay keep their state. */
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

static ParticleDynamics dynamics_of(const Cloud *cloud, const Scene *scene, const ParticleFlow *flow)
{
    const CloudSettings *settings = cloud->settings;
    const double time_step = flow->time_step;
    ParticleDynamics dynamics = {.home = cloud->box,
                                 .time_step = (float)time_step,
                                 .cell_size = (float)flow->cell_size,
                                 .lag = (float)(settings->mass / settings->drag),
                                 .pull = (float)(settings->spring / settings->drag),
                                 .grip = (float)settings->grip,
                                 .ageing = isnan(settings->lifetime) ? 0 : (float)(time_step / settings->lifetime),
                                 .variety = (float)settings->variety,
                                 .rng_seed = cloud->rng_seed};
    for (int axis = 0; axis < scene->dimensions; axis++)
        dynamics.gravity[axis] = (float)(settings->weight * scene->domain.gravity.at[axis]);
    return dynamics;
}

static void colour_from_camera(const Cloud *cloud, Program *program, const Scene *scene, DeviceField camera)
{
    double sides[3];
    scene_sides(scene, sides);
    const int *pixels = camera.grid.cells;
    const double scale = fmin(pixels[0] / sides[0], pixels[1] / sides[1]);
    const Triple shift = {{(float)(pixels[0] - scale * sides[0]) / 2, (float)(pixels[1] - scale * sides[1]) / 2}};
    if (cloud->settings->colour == COLOUR_VISITORS)
        LAUNCH(program, "colour_from_visitors", cloud_extent(cloud), cloud->state, cloud->box, camera.buffer,
               camera.grid, (float)scale, shift, (float)(home_reach * sides[1]), (int)!cloud->has_colours);
    else
        LAUNCH(program, "colour_from_camera", cloud_extent(cloud), cloud->state, cloud->box, camera.buffer, camera.grid,
               (float)scale, shift);
}

/* The particles from number `first_new` on start afresh. */
static bool step_cloud(Cloud *cloud, const Shapes *shapes, const ParticleFlow *flow, DeviceField camera, int first_new,
                       Error *error)
{
    const CloudSettings *settings = cloud->settings;
    const bool is_resized = cloud->count != settings->count;
    if (is_resized && !resize(shapes->compute, cloud, error)) return false;
    if (!homes_update(cloud, shapes, is_resized, error)) return false;
    Program *program = program_get(shapes->compute, source, shapes->scene->dimensions);
    const ParticleDynamics dynamics = dynamics_of(cloud, shapes->scene, flow);
    const DeviceField velocity = flow->velocity;
    if (shapes->obstacle_count)
        LAUNCH(program, "move_particles_among_solids", cloud_extent(cloud), cloud->state, dynamics, first_new,
               velocity.buffer, velocity.grid, shapes->store, shapes_barriers(shapes));
    else
        LAUNCH(program, "move_particles", cloud_extent(cloud), cloud->state, dynamics, first_new, velocity.buffer,
               velocity.grid);
    const bool sees = (settings->colour == COLOUR_CAMERA || settings->colour == COLOUR_VISITORS) && camera.buffer;
    if (sees) colour_from_camera(cloud, program, shapes->scene, camera);
    cloud->has_colours = sees || (settings->colour == COLOUR_PICTURE && cloud->is_on_sdf);
    return true;
}

bool particles_reset(Particles *particles, Error *error)
{
    Fluid *fluid = particles->fluid;
    ParticleFlow flow;
    particles->time = 0;
    if (has_none(particles)) return compute_check(fluid->shapes->compute, error);
    if (!particle_flow_of(fluid, &particles->resampler, &flow, error)) return false;
    flow.time_step = fluid->type->clock(fluid).time_step;
    tracers_reset(&particles->tracers, &flow);
    for (int i = 0; i < fluid->scene->cloud_count; i++)
        if (!step_cloud(&particles->clouds[i], fluid->shapes, &flow, (DeviceField){0}, 0, error)) return false;
    return compute_check(fluid->shapes->compute, error);
}

bool particles_step(Particles *particles, int64_t step, double time_step, DeviceField picture, Error *error)
{
    if (has_none(particles)) return true;
    Fluid *fluid = particles->fluid;
    Compute *compute = fluid->shapes->compute;
    const double now = fluid->type->clock(fluid).time, interval = particle_interval(fluid);
    if (interval > 0 && now - particles->time + time_step / 2 < interval) return true;

    ParticleFlow flow;
    if (interval > 0) compute_stage(compute, "particles");
    if (!particle_flow_of(fluid, &particles->resampler, &flow, error)) return false;
    flow.time_step = interval > 0 ? now - particles->time : time_step;
    particles->time = now;
    tracers_step(&particles->tracers, &flow, step);
    if (fluid->scene->cloud_count) compute_stage(compute, "particles");
    bool good = true;
    for (Cloud *cloud = particles->clouds; good && cloud < particles->clouds + fluid->scene->cloud_count; cloud++)
        good = step_cloud(cloud, fluid->shapes, &flow, picture, cloud->count, error);
    compute_stage(compute, NULL);
    return good;
}

/* Tracers need nothing, since their positions are shares of the domain. */
bool particles_stretch(Particles *particles, const double stretch[2], Error *error)
{
    Fluid *fluid = particles->fluid;
    Compute *compute = fluid->shapes->compute;
    for (Cloud *cloud = particles->clouds; cloud < particles->clouds + fluid->scene->cloud_count; cloud++) {
        const HomeBox old_home = cloud->box;
        if (!homes_update(cloud, fluid->shapes, false, error)) return false;
        LAUNCH(program_get(compute, "kernels/sim/particles/stretch.cl", 2), "stretch_particles", cloud_extent(cloud),
               cloud->state, old_home, cloud->box, ((Triple){{(float)stretch[0], (float)stretch[1], 1}}));
    }
    return compute_check(compute, error);
}

DeviceField particles_dye(const Particles *particles)
{
    const FlowResampler *resampler = &particles->resampler;
    if (resampler->dye) return (DeviceField){resampler->dye, resampler->grid};
    return particles->fluid->type->outputs(particles->fluid).gas.dye;
}

void particles_serialize(Particles *particles, Archive *archive)
{
    Fluid *fluid = particles->fluid;
    Compute *compute = fluid->shapes->compute;
    const double now = fluid->type->clock(fluid).time;
    /* Version 1 has no time for the particles, and their other records only for the solvers on the MAC grid. */
    if (archive_version(archive) == 1) particles->time = now;
    if (archive_version(archive) == 1 && scene_has(fluid->scene, FLUID_OWN_TIME_STEP)) return;
    compute_serialize(compute, archive, "tracers", &particles->tracers.state, 0);
    archive_require(archive, particles->tracers.state || !particles->tracers.count, "tracers");
    for (Cloud *cloud = particles->clouds; cloud < particles->clouds + fluid->scene->cloud_count; cloud++) {
        compute_serialize(compute, archive, "cloud", &cloud->state, 0);
        archive_require(archive, cloud->state, "cloud");
    }
    if (archive_version(archive) == 1) return;
    SERIALIZE(archive, "particle_time", particles->time);
    if (!archive_require(archive, particles->time >= 0 && particles->time <= now, "particle_time")) return;

    /* The resampled dye is drawn before the next step. */
    ParticleFlow flow;
    Error error;
    if (archive_reads(archive) && !has_none(particles) &&
        !particle_flow_of(fluid, &particles->resampler, &flow, &error))
        archive_fail(archive, &error);
}
