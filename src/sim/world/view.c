#include "sim/world/view.h"

#include "core/base/numbers.h"
#include "sim/surface/surface.h"
#include "sim/world/inbetween.h"
#include "sim/world/state.h"
#include "sim/world/world.h"

void world_prepare_for_drawing(World *world)
{
    world->inbetween.is_wanted = true;
}

void world_force_inbetweens(World *world)
{
    world->inbetween.is_forced = true;
}

bool world_has_inbetweens(const World *world)
{
    return world->inbetween.is_kept;
}

bool world_is_slow(const World *world)
{
    return inbetween_is_slow(world);
}

bool world_show_inbetween(World *world, double share, Error *error)
{
    return inbetween_show(world, share, error);
}

static void substitute(cl_mem *buffer, const KeptBuffer *kept)
{
    if (kept->is_shown) *buffer = kept->shown.buffer;
}

static void view_inbetween(World *world, WorldView *view)
{
    Inbetween *between = &world->inbetween;
    if (!between->is_shown) return;
    view->fluid.spray.age -= view->time - between->time;
    view->time = between->time;
    view->scene = between->scene;
    for (int i = 0; i < KEPT_GAS_FIELDS; i++)
        substitute(&kept_gas_field(&view->fluid.gas, i)->buffer, &between->gas[i]);
    substitute(&view->cloud_dye.buffer, &between->gas[KEPT_DYE]);
    for (int i = 0; i < COUNT_OF(between->height_maps); i++)
        substitute(&view->fluid.height_map.planes.buffer, &between->height_maps[i]);
    substitute(&view->tracers.state, &between->tracers);
    for (int i = 0; i < world->scene->cloud_count; i++) {
        between->shown_clouds[i] = view->clouds[i];
        between->shown_clouds[i].settings = &between->scene->clouds[i];
        substitute(&between->shown_clouds[i].state, &between->clouds[i]);
    }
    view->clouds = between->shown_clouds;
    if (!between->poses.is_shown) return;
    *between->shapes = *view->shapes;
    between->shapes->store = between->poses.shown.buffer;
    between->shapes->obstacle_changes = -1 - between->moments; /* a count that the world's own never has */
    view->shapes = between->shapes;
}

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
    view_inbetween(world, &view);
    view.ripples = ripple_field_map(&world->ripples, view.time);
    return view;
}

cl_mem world_read_block(World *world, BlockContent content, const int low[3], const int cells[3])
{
    Fluid *fluid = world->fluid;
    return fluid->type->read_block ? fluid->type->read_block(fluid, content, low, cells) : NULL;
}

cl_mem world_view_block(World *world, BlockContent content, const int low[3], const int cells[3])
{
    cl_mem block = world_read_block(world, content, low, cells);
    inbetween_adjust_block(world, block, content, low, cells);
    return block;
}

bool world_queue_surface(World *world, const DeviceMesh *mesh, Error *error)
{
    Fluid *fluid = world->fluid;
    if (!fluid->type->surface) return FAIL(error, "this liquid cannot be drawn in 3D: it has no surface mesh");
    Surface *surface = fluid->type->surface(fluid, error);
    if (!surface || !surface_queue(surface, mesh, error)) return false;
    inbetween_adjust_mesh(world, mesh);
    return true;
}
