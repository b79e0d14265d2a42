#include "sim/world/view.h"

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

const Mesh *world_display_surface(World *world, Error *error)
{
    Fluid *fluid = world->fluid;
    const Mesh *mesh = world_extract_surface(world, error);
    if (!mesh || !fluid->type->mesh_height_map) return mesh;
    mesh_copy_free(&world->display_mesh);
    const bool good = fluid->type->mesh_height_map(fluid, mesh, true, &world->display_mesh, error);
    return good ? &world->display_mesh.mesh : NULL;
}
