#include "sim/world/view.h"

#include "sim/surface/surface.h"
#include "sim/world/state.h"
#include "sim/world/world.h"

WorldView world_view(World *world)
{
    const Tracers *tracers = &world->particles.tracers;
    const CameraInput *camera = &world->cameras[LOCAL_CAMERA];
    WorldView view = {.world = world,
                      .compute = world->compute,
                      .scene = world->scene,
                      .written = world->written,
                      .shapes = world->shapes,
                      .time = world_time(world),
                      .fluid = world_outputs(world),
                      .tracers = {tracers->state, tracers->count, tracers->plane},
                      .clouds = world->particles.clouds,
                      .cloud_dye = particles_dye(&world->particles),
                      .camera_picture = &camera->picture,
                      .camera_bytes = camera_input_bytes(camera),
                      .pictures_seen = camera->pictures_seen,
                      .portrait = {world->portrait.planes, world->portrait.grid},
                      .portrait_changes = world->portrait.changes};
    for (int i = 0; i < MAX_CONTROLS; i++) view.control_targets[i] = &world->controls[i].target.shape;
    return view;
}

cl_mem world_read_block(World *world, BlockContent content, const int low[3], const int cells[3])
{
    Fluid *fluid = world->fluid;
    return fluid->type->read_block ? fluid->type->read_block(fluid, content, low, cells) : NULL;
}

bool world_queue_surface(World *world, const DeviceMesh *mesh, Error *error)
{
    Fluid *fluid = world->fluid;
    if (!fluid->type->surface) return FAIL(error, "this liquid cannot be drawn in 3D: it has no surface mesh");
    Surface *surface = fluid->type->surface(fluid, error);
    return surface && surface_queue(surface, mesh, error);
}
