#include "sim/world/inbetween.h"

#include <stdlib.h>
#include <string.h>

#include "core/compute/launch_each.h"
#include "core/scene/keyframes.h"
#include "core/scene/storage.h"
#include "sim/world/state.h"

static const char gas_source[] = "kernels/sim/world/inbetween_gas.cl",
                  planes_source[] = "kernels/sim/world/inbetween_planes.cl",
                  liquid_source[] = "kernels/sim/world/inbetween_liquid.cl";

static const double longest_plain_step = 1.001 / 60; /* s as shown; shorter steps look smooth by themselves */
static const double longest_move = 0.1;              /* of the domain's longest side, for a particle in one step */
/* In a larger box, a step of water moves its surface by less than a pixel. */
static const double most_block_cells = 1 << 23;
enum { MIXED_ROW = 1024 };

static FluidClock clock_of(const World *world)
{
    return world->fluid->type->clock(world->fluid);
}

bool inbetween_is_slow(const World *world)
{
    const double scale = world->scene->domain.time_scale;
    if (world->inbetween.is_forced) return true;
    return world->inbetween.is_wanted && scale < 1 && clock_of(world).time_step > scale * longest_plain_step;
}

static Program *program_of(const World *world, const char *source)
{
    return program_get(world->compute, source, world->scene->dimensions);
}

static bool reserve(Compute *compute, SizedBuffer *sized, size_t bytes)
{
    if (sized->bytes == bytes) return true;
    Error ignored;
    compute_release(compute, &sized->buffer);
    sized->bytes = compute_fits(compute, (double)bytes, (double)bytes, "slow motion", &ignored) ? bytes : 0;
    if (sized->bytes) sized->buffer = compute_buffer(compute, bytes);
    return sized->buffer != NULL;
}

static void keep(Compute *compute, KeptBuffer *kept, cl_mem from, size_t bytes)
{
    kept->kept_bytes = from && bytes > 0 && reserve(compute, &kept->earlier, bytes) ? bytes : 0;
    if (kept->kept_bytes) compute_copy(compute, kept->earlier.buffer, from, bytes);
}

/* Whether `kept` holds an earlier state of a buffer of this size, and has room for what is shown. */
static bool prepare(Compute *compute, KeptBuffer *kept, size_t bytes)
{
    kept->is_shown = bytes > 0 && kept->kept_bytes == bytes && reserve(compute, &kept->shown, bytes);
    return kept->is_shown;
}

static size_t field_bytes(DeviceField field, int channels)
{
    return field.buffer ? sizeof(float) * (size_t)field.grid.plane * (size_t)channels : 0;
}

static int gas_channels(const World *world, int field)
{
    if (field == KEPT_TEMPERATURE) return world->scene->fire.detail ? 3 : 1;
    return field <= KEPT_COAT ? 3 : field == KEPT_VELOCITY ? world->scene->dimensions : 1;
}

static size_t tracer_bytes(const World *world)
{
    return sizeof(float) * (size_t)world->particles.tracers.plane * (size_t)(world->scene->dimensions + 1);
}

static size_t cloud_bytes(const Cloud *cloud)
{
    return sizeof(float[CLOUD_PLANES][CLOUD_ROW]) * (size_t)cloud_rows(cloud);
}

/* The domain where the fluid has it by now, with a margin beyond each side that has no wall. False if too large. */
static bool find_block_box(const World *world, BlockBox *box)
{
    const Scene *scene = world->scene;
    const Fluid *fluid = world->fluid;
    double offset[2] = {0};
    if (fluid->type->focus_offset) fluid->type->focus_offset(fluid, offset);
    scene_cells(scene, scene->domain.cells, box->cells);
    double count = 1;
    for (int axis = 0; axis < 3; axis++) {
        const int margin = axis < scene->dimensions ? box->cells[axis] / 4 : 0;
        const int below = scene->walls[2 * axis].type == WALL_NONE ? margin : 0;
        box->low[axis] = (axis == 1 ? 0 : (int)lround(offset[axis / 2] / scene_cell_size(scene))) - below;
        box->cells[axis] += below + (scene->walls[2 * axis + 1].type == WALL_NONE ? margin : 0);
        count *= box->cells[axis];
    }
    return count <= most_block_cells;
}

static size_t box_cells(const BlockBox *box)
{
    return (size_t)box->cells[0] * (size_t)box->cells[1] * (size_t)box->cells[2];
}

static cl_mem read_box(World *world, BlockContent content, const BlockBox *box)
{
    Fluid *fluid = world->fluid;
    return fluid->type->read_block ? fluid->type->read_block(fluid, content, box->low, box->cells) : NULL;
}

static void keep_height_map(World *world, const HeightMap *map)
{
    Inbetween *between = &world->inbetween;
    KeptBuffer *maps = between->height_maps;
    if (!map->planes.buffer || (maps[1].kept_bytes && between->height_map_times[1] == map->time)) return;
    const KeptBuffer spare = maps[0];
    maps[0] = maps[1];
    maps[1] = spare;
    between->height_map_times[0] = between->height_map_times[1];
    between->height_map_times[1] = map->time;
    keep(world->compute, &maps[1], map->planes.buffer, field_bytes(map->planes, HEIGHT_MAP_PLANES));
}

void inbetween_keep(World *world, Numbers target)
{
    Inbetween *between = &world->inbetween;
    Compute *compute = world->compute;
    if (!inbetween_is_slow(world)) {
        inbetween_forget(world);
        return;
    }
    between->is_kept = true;
    between->earlier_time = clock_of(world).time;
    between->earlier_target = target;
    FluidOutputs outputs = world_outputs(world);
    for (int i = 0; i < KEPT_GAS_FIELDS; i++) {
        const DeviceField field = *kept_gas_field(&outputs.gas, i);
        keep(compute, &between->gas[i], field.buffer, field_bytes(field, gas_channels(world, i)));
    }
    keep_height_map(world, &outputs.height_map);
    keep(compute, &between->tracers, world->particles.tracers.state, tracer_bytes(world));
    for (int i = 0; i < world->scene->cloud_count; i++)
        keep(compute, &between->clouds[i], world->particles.clouds[i].state, cloud_bytes(&world->particles.clouds[i]));
    keep(compute, &between->poses, world->shapes->store, (size_t)world->shapes->obstacle_count * sizeof(Shape));

    BlockBox *box = &between->block_box;
    const bool fits = find_block_box(world, box);
    for (BlockContent content = 0; content < (int)BLOCK_CONTENTS; content++) {
        const bool is_needed = fits && between->is_asked[content] && content != BLOCK_LEVEL;
        keep(compute, &between->blocks[content], is_needed ? read_box(world, content, box) : NULL,
             sizeof(float[4]) * box_cells(box));
    }
}

void inbetween_forget(World *world)
{
    Inbetween *between = &world->inbetween;
    between->is_kept = between->is_shown = false;
    between->height_maps[0].kept_bytes = between->height_maps[1].kept_bytes = 0;
}

static void release_all(Compute *compute, KeptBuffer *kept, int count)
{
    for (int i = 0; i < count; i++) {
        compute_release(compute, &kept[i].earlier.buffer);
        compute_release(compute, &kept[i].shown.buffer);
    }
}

void inbetween_release(World *world)
{
    Inbetween *between = &world->inbetween;
    release_all(world->compute, between->gas, KEPT_GAS_FIELDS);
    release_all(world->compute, &between->tracers, 1);
    release_all(world->compute, between->clouds, MAX_CLOUDS);
    release_all(world->compute, &between->poses, 1);
    release_all(world->compute, between->height_maps, COUNT_OF(between->height_maps));
    release_all(world->compute, between->blocks, BLOCK_CONTENTS);
    compute_release(world->compute, &between->displacements.buffer);
    free(between->scene);
    free(between->shapes);
}

static void mix_floats(const World *world, const KeptBuffer *kept, cl_mem later, double share)
{
    const int count = (int)(kept->kept_bytes / sizeof(float));
    LAUNCH(program_of(world, planes_source), "mix_floats", ((Extent){MIXED_ROW, divide_up(count, MIXED_ROW), 1}),
           kept->shown.buffer, kept->earlier.buffer, later, (int)MIXED_ROW, count, (float)share);
}

static void show_gas(World *world, GasFields *gas)
{
    Inbetween *between = &world->inbetween;
    const DeviceField flow = gas->velocity;
    const bool has_flow =
        flow.buffer && reserve(world->compute, &between->displacements, field_bytes(flow, world->scene->dimensions));
    if (has_flow)
        LAUNCH(program_of(world, gas_source), "find_displacements", grid_extent(flow.grid, 0),
               between->displacements.buffer, flow.buffer, flow.grid,
               (float)((clock_of(world).time - between->earlier_time) / scene_cell_size(world->scene)));
    for (int i = 0; i < KEPT_GAS_FIELDS; i++) {
        const DeviceField field = *kept_gas_field(gas, i);
        KeptBuffer *kept = &between->gas[i];
        if (!prepare(world->compute, kept, field_bytes(field, gas_channels(world, i)))) continue;
        mix_floats(world, kept, field.buffer, between->share); /* which gives the ghost cells their values too */
        if (!has_flow || i > KEPT_TEMPERATURE) continue;
        Triple ratio;
        for (int axis = 0; axis < 3; axis++)
            ratio.at[axis] = (float)flow.grid.cells[axis] / (float)field.grid.cells[axis];
        LAUNCH(program_of(world, gas_source), "interpolate_along_flow", grid_extent(field.grid, 0), kept->shown.buffer,
               kept->earlier.buffer, field.buffer, field.grid, gas_channels(world, i), between->displacements.buffer,
               flow.grid, ratio, (float)between->share);
    }
}

static void show_height_map(World *world, const HeightMap *map)
{
    Inbetween *between = &world->inbetween;
    const int earlier = between->height_map_times[1] < map->time;
    between->height_maps[!earlier].is_shown = false;
    KeptBuffer *kept = &between->height_maps[earlier];
    if (!prepare(world->compute, kept, field_bytes(map->planes, HEIGHT_MAP_PLANES))) return;
    const double start = between->height_map_times[earlier];
    mix_floats(world, kept, map->planes.buffer, clamp((between->time - start) / (map->time - start), 0, 1));
}

static void mix_points(World *world, KeptBuffer *kept, cl_mem later, size_t bytes, PointLayout layout)
{
    if (!prepare(world->compute, kept, later ? bytes : 0)) return;
    const int points = (int)(bytes / sizeof(float)) / layout.planes;
    LAUNCH(program_of(world, planes_source), "mix_points", ((Extent){CLOUD_ROW, points / CLOUD_ROW, 1}),
           kept->shown.buffer, kept->earlier.buffer, later, layout, (int)CLOUD_ROW, (float)world->inbetween.share);
}

static void show_particles(World *world)
{
    Inbetween *between = &world->inbetween;
    const Particles *particles = &world->particles;
    const int dimensions = world->scene->dimensions;
    mix_points(world, &between->tracers, particles->tracers.state, tracer_bytes(world),
               (PointLayout){particles->tracers.plane, dimensions + 1, dimensions, dimensions, (float)longest_move});
    for (int i = 0; i < world->scene->cloud_count; i++)
        mix_points(world, &between->clouds[i], particles->clouds[i].state, cloud_bytes(&particles->clouds[i]),
                   (PointLayout){CLOUD_ROW, CLOUD_PLANES, PLANE_HOME, PLANE_AGE,
                                 (float)(longest_move * scene_longest_side(world->scene))});
}

/* Kernels find the SDFs through the store, so the poses that are shown need a copy of all of it. */
static void show_poses(World *world)
{
    const Shapes *shapes = world->shapes;
    KeptBuffer *kept = &world->inbetween.poses;
    const size_t bytes = shapes->store_floats * sizeof(float);
    kept->is_shown = shapes->any_moves && kept->kept_bytes > 0 && reserve(world->compute, &kept->shown, bytes);
    if (!kept->is_shown) return;
    const int count = min_int((int)(kept->kept_bytes / sizeof(Shape)), shapes->obstacle_count);
    compute_copy(world->compute, kept->shown.buffer, shapes->store, bytes);
    LAUNCH_EACH(program_of(world, liquid_source), "mix_poses", count, kept->shown.buffer, kept->earlier.buffer, count,
                (float)world->inbetween.share);
}

static bool show_scene(World *world, Error *error)
{
    Inbetween *between = &world->inbetween;
    if (!between->scene && !(between->scene = scene_clone_with_room_for_drives(world->scene, error))) return false;
    if (!between->shapes && !(between->shapes = malloc(sizeof *between->shapes))) return OUT_OF_MEMORY(error);
    scene_copy(between->scene, world->scene);
    keyframes_apply(between->scene, between->time);
    Signals signals = world->signals;
    signals.time = between->time;
    drives_apply(between->scene, &signals);
    for (int axis = 0; axis < 3 && scene_followed(world->scene) >= 0; axis += 2)
        between->scene->orbit.target.at[axis] = between->earlier_target.at[axis] * (1 - between->share) +
                                                world->scene->orbit.target.at[axis] * between->share;
    return true;
}

bool inbetween_show(World *world, double share, Error *error)
{
    Inbetween *between = &world->inbetween;
    between->is_shown = false;
    if (!between->is_kept || share >= 1) return true;
    between->share = fmax(share, 0);
    between->time = between->earlier_time + between->share * (clock_of(world).time - between->earlier_time);
    if (!show_scene(world, error)) return false;
    FluidOutputs outputs = world_outputs(world);
    compute_stage(world->compute, "textures");
    show_gas(world, &outputs.gas);
    show_height_map(world, &outputs.height_map);
    show_particles(world);
    show_poses(world);
    compute_stage(world->compute, NULL);
    between->is_shown = true;
    between->moments++;
    return compute_check(world->compute, error);
}

void inbetween_adjust_block(World *world, cl_mem block, BlockContent content, const int low[3], const int cells[3])
{
    Inbetween *between = &world->inbetween;
    between->is_asked[content] = true;
    if (!block || !between->is_shown || !between->blocks[content].kept_bytes) return;
    const BlockBox box = {{low[0], low[1], low[2]}, {cells[0], cells[1], cells[2]}};
    LAUNCH_EACH(program_of(world, liquid_source), "mix_block", (int)box_cells(&box), block, box,
                between->blocks[content].earlier.buffer, between->block_box, (float)between->share);
}

void inbetween_adjust_mesh(World *world, const DeviceMesh *mesh)
{
    const Inbetween *between = &world->inbetween;
    BlockBox box;
    if (!between->is_shown || !find_block_box(world, &box)) return;
    double sides[3];
    scene_sides(world->scene, sides);
    cl_mem flow = read_box(world, BLOCK_VELOCITY, &box);
    LAUNCH_EACH(program_of(world, liquid_source), "rewind_vertices", mesh->room.vertices, mesh->tally, mesh->vertices,
                flow, box, (float)scene_cell_size(world->scene),
                ((Triple){{(float)sides[0], (float)sides[1], (float)sides[2]}}),
                (float)(clock_of(world).time - between->time));
}
