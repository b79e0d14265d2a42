#include "sim/particles/flow.h"

#include <string.h>

#include "core/base/numbers.h"
#include "core/base/vector.h"

/* A height map's current is the same at every depth, so a coarse grid loses little. */
enum { MAX_HEIGHT_MAP_CELLS = 96 };

static const char source[] = "kernels/sim/particles/resample.cl";
static const double steps_in_second = 120; /* as shown: two for each frame at 60 Hz, so that motion looks even */

double particle_interval(const Fluid *fluid)
{
    return fluid->type->outputs(fluid).gas.dye.buffer ? 0 : fluid->scene->domain.time_scale / steps_in_second;
}

void flow_resampler_release(FlowResampler *resampler, Compute *compute)
{
    compute_release(compute, &resampler->velocity);
    compute_release(compute, &resampler->dye);
    compute_release(compute, &resampler->wet);
}

static bool allocate(FlowResampler *resampler, Compute *compute, const Scene *scene, int longest_side, Error *error)
{
    int cells[3], periodic[3] = {0};
    scene_cells(scene, longest_side, cells);
    if (resampler->velocity && memcmp(cells, resampler->grid.cells, sizeof cells) == 0) return true;
    flow_resampler_release(resampler, compute);
    /* Seven planes here, and four in the fluid's block. */
    const double plane = grid_plane_bytes(cells, scene->dimensions);
    if (!compute_fits(compute, 11 * plane, 4 * plane, "the flow for particles and tracers", error)) return false;
    for (int axis = 0; axis < scene->dimensions; axis++) periodic[axis] = scene->walls[2 * axis].type == WALL_PERIODIC;
    resampler->grid = grid_make(cells, periodic, scene->dimensions);
    resampler->velocity = grid_buffer(compute, resampler->grid, 3);
    resampler->dye = grid_buffer(compute, resampler->grid, 3);
    resampler->wet = grid_buffer(compute, resampler->grid, 1);
    return true;
}

/* No solver moves the air round a liquid. So that a particle which is thrown out does not hang there, the air is given
 * the mean speed of a free fall through the domain, √(g h / 2). */
static Triple air_velocity(const Scene *scene)
{
    double down[3] = {0};
    vector_add(down, 1, scene->domain.gravity.at);
    const double speed = sqrt(vector_normalise(down) * scene->domain.size.at[1] / 2);
    return (Triple){{(float)(speed * down[0]), (float)(speed * down[1]), (float)(speed * down[2])}};
}

static bool any_cloud_takes_dye(const Scene *scene)
{
    for (int i = 0; i < scene->cloud_count; i++)
        if (scene->clouds[i].colour == COLOUR_FLUID) return true;
    return false;
}

static void resample_blocks(const FlowResampler *resampler, Fluid *fluid, Program *program)
{
    const Grid grid = resampler->grid;
    const int origin[3] = {0};
    cl_mem block = fluid->type->read_block(fluid, BLOCK_VELOCITY, origin, grid.cells);
    LAUNCH(program, "stagger_block", grid_extent(grid, 1), resampler->velocity, resampler->wet, grid, block,
           air_velocity(fluid->scene));
    if (!any_cloud_takes_dye(fluid->scene)) return;
    block = fluid->type->read_block(fluid, BLOCK_APPEARANCE, origin, grid.cells);
    LAUNCH(program, "split_dye", grid_extent(grid, 0), resampler->dye, grid, block);
}

bool particle_flow_of(Fluid *fluid, FlowResampler *resampler, ParticleFlow *flow, Error *error)
{
    const Scene *scene = fluid->scene;
    const FluidOutputs outputs = fluid->type->outputs(fluid);
    if (outputs.gas.velocity.buffer) {
        *flow = (ParticleFlow){outputs.gas.velocity, outputs.gas.dye, .shapes = fluid->shapes,
                               .cell_size = scene_cell_size(scene)};
        return true;
    }
    const HeightMap *map = &outputs.height_map;
    const bool has_blocks = fluid->type->read_block != NULL;
    if (!has_blocks && !map->planes.buffer) return REFUSE(error, "this fluid has no flow for particles or tracers");

    Compute *compute = fluid->shapes->compute;
    const int longest_side = has_blocks ? scene->domain.cells : min_int(scene->domain.cells, MAX_HEIGHT_MAP_CELLS);
    if (!allocate(resampler, compute, scene, longest_side, error)) return false;
    const Grid grid = resampler->grid;
    *flow = (ParticleFlow){{resampler->velocity, grid},
                           {resampler->dye, grid},
                           resampler->wet,
                           fluid->shapes,
                           .cell_size = scene_longest_side(scene) / longest_side};
    Program *program = program_get(compute, source, scene->dimensions);
    if (has_blocks)
        resample_blocks(resampler, fluid, program);
    else
        LAUNCH(program, "extrude_height_map", grid_extent(grid, 1), resampler->velocity, resampler->wet, grid,
               (float)flow->cell_size, map->planes.buffer, map->land, map->planes.grid,
               ((Triple){{map->low[0], 0, map->low[1]}}), map->cell_size, map->depth, map->speed_unit,
               air_velocity(scene));
    return compute_check(compute, error);
}
