/* Creating and resetting the solver, and the phases of a step. */
#include "sim/lbm/lbm.h"

#include <stdlib.h>
#include <string.h>

#include "sim/lbm/air.h"
#include "sim/lbm/amr.h"
#include "sim/lbm/decomposition.h"
#include "sim/lbm/moving_boundaries.h"
#include "sim/lbm/parameters.h"
#include "sim/lbm/spray.h"
#include "sim/lbm/stream.h"
#include "sim/lbm/tile_allocation.h"
#include "sim/lbm/tile_update.h"
#include "sim/lbm/time_step.h"

enum { DYE_INTERVAL = 2 };

LbmSolver *lbm_create(const Shapes *shapes, LbmOptions options, Error *error)
{
    Compute *compute = shapes->compute;
    const Scene *scene = shapes->scene;
    LbmSolver *lbm = calloc(1, sizeof *lbm);
    if (!lbm) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    lbm->compute = compute;
    lbm->scene = scene;
    lbm->shapes = shapes;
    lbm->options = options;
    lbm->dimensions = scene->dimensions;
    lbm->cell_size = scene_cell_size(scene);
    scene_cells(scene, scene->domain.cells, lbm->cells);
    lbm->first_gravity = scene->domain.gravity;

    lbm->fills = compute_buffer(compute, sizeof(LbmBrush[MAX_FILLS]));
    if (lbm_reset(lbm, error)) return lbm;
    lbm_destroy(lbm);
    return NULL;
}

void lbm_destroy(LbmSolver *lbm)
{
    if (!lbm) return;
    tiles_close(&lbm->tiles);
    tile_map_free(&lbm->requested);
    amr_plan_free(&lbm->plan);
    compute_release(lbm->compute, &lbm->fills);
    compute_release(lbm->compute, &lbm->window);
    moving_boundaries_release(lbm);
    sources_release(lbm);
    air_release(&lbm->air, lbm->compute);
    spray_release(&lbm->spray, lbm->compute);
    scratch_buffer_release(&lbm->tile_table, lbm->compute);
    scratch_buffer_release(&lbm->spray_plans, lbm->compute);
    free(lbm->brushes);
    free(lbm);
}

bool lbm_reset(LbmSolver *lbm, Error *error)
{
    const Scene *scene = lbm->scene;
    const Bounds bounds = lbm_bounds(scene, &lbm->first_gravity);
    tiles_close(&lbm->tiles);
    tiles_open(&lbm->tiles, lbm->compute, lbm->dimensions, bounds, lbm_layout(scene), lbm_level_count(lbm),
               scene->water.memory * 1e6);
    lbm->tiles.communicator = scene->communicator;
    lbm->tiles.links_all = lbm_walls_move(scene);
    lbm->time_step = lbm->least_time_step =
        fmin(time_step_first(scene, lbm->options.base_depth), time_step_limit(scene, shapes_max_speed(lbm->shapes), 0));
    lbm->time = lbm->mass_entered = lbm->mass_left = lbm->brush_speed = 0;
    lbm->steps = lbm->liquid_updates = lbm->clamped = lbm->brush_count = 0;
    lbm->summary = (FlowSummary){0};
    lbm->down_before = -1;
    lbm->regrid_step = -1;
    memset(lbm->fine_cells, 0, sizeof lbm->fine_cells);
    lbm->awaits_outline = true;
    moving_boundaries_reset(lbm);
    sources_reset(lbm);
    air_release(&lbm->air, lbm->compute);
    spray_release(&lbm->spray, lbm->compute);

    LbmBrush fills[MAX_FILLS] = {0};
    const int count = lbm_initial_fills(lbm->shapes, lbm->options.base_depth, fills);
    for (int i = 0; i < count; i++) fills[i] = brush_in_lattice_units(lbm, fills[i]);
    compute_write(lbm->compute, lbm->fills, 0, sizeof fills, fills);
    return tile_update_start(lbm, fills, count, error);
}

static void pour_outline_once(LbmSolver *lbm)
{
    if (!lbm->awaits_outline || !lbm->shapes->sees_visitor) return;
    lbm->awaits_outline = false;
    const Parts *fills = &lbm->scene->fills;
    for (const Part *part = fills->at; part < fills->at + fills->count; part++)
        if (part->outline) lbm_add_brush(lbm, lbm_brush_of_part(lbm->shapes, part, BRUSH_POUR));
}

static void apply_surface_tension(LbmSolver *lbm)
{
    const WaterSettings *settings = &lbm->scene->water;
    const int plane = lbm->tiles.layout.tension;
    if (settings->surface_tension == 0) return;
    Program *program = lbm_program(lbm, "kernels/sim/lbm/surface_tension.cl");
    const double tension =
        settings->surface_tension * pow(lbm->time_step, 2) / (settings->density * pow(lbm->cell_size, 3));
    HALO_LAUNCH(&lbm->tiles, 0, planes_from(PLANE_STATE, 1), program, "smooth_fill", PLANE_STATE, plane);
    HALO_LAUNCH(&lbm->tiles, 0, planes_from(plane, 1), program, "smooth_fill", plane, plane + 1);
    HALO_LAUNCH(&lbm->tiles, 0, planes_from(plane + 1, 1), program, "laplace_pressure", plane + 1, plane,
                (float)tension);
}

/* Each phase only gathers from neighbouring cells, and is complete before the next begins, so no result depends on
 * the order of work items. */
bool lbm_begin_step(LbmSolver *lbm, Error *error)
{
    Compute *compute = lbm->compute;
    Tiles *tiles = &lbm->tiles;
    compute_stage(compute, "survey"); /* the tile update, by its name in the reports of `undine bench` */
    pour_outline_once(lbm);
    sources_queue_fills(lbm);
    if (!tile_update_step(lbm, error)) return false;

    if (tiles->levels > 1) amr_step(lbm);
    compute_stage(compute, "stream");
    apply_surface_tension(lbm);
    if (!air_impose_pressure(lbm, error)) return false;
    compute_stage(compute, "stream");
    lbm_stream(lbm, 0);
    air_follow_surface(lbm);
    swap_planes(&tiles->layout.moments, &tiles->layout.next_moments);
    return true;
}

bool lbm_end_step(LbmSolver *lbm, Error *error)
{
    Compute *compute = lbm->compute;
    Tiles *tiles = &lbm->tiles;
    const LbmParameters parameters = lbm_parameters(lbm);
    moving_boundaries_move(lbm, parameters.stamp);
    if (!lbm_spray_step(lbm, parameters.stamp, error)) return false;
    compute_stage(compute, "convert");
    sources_apply(lbm, parameters.stamp);
    if (lbm->between_passes.run) lbm->between_passes.run(lbm->between_passes.context, lbm);
    compute_stage(compute, "convert");
    const uint32_t colours = colour_planes(&tiles->layout),
                   flows = planes_from(tiles->layout.moments + 1, lbm->dimensions);
    HALO_LAUNCH(tiles, 0, planes_from(PLANE_PENDING, 1) | flows | colours,
                lbm_program(lbm, "kernels/sim/lbm/convert.cl"), "convert_cells", parameters);

    if (tiles->layout.colour && lbm->steps % DYE_INTERVAL == 0) {
        compute_stage(compute, "colour");
        HALO_LAUNCH(tiles, 0, planes_from(PLANE_STATE, 1) | colours, lbm_program(lbm, "kernels/sim/lbm/advect_dye.cl"),
                    "advect_dye", (float)DYE_INTERVAL);
        swap_planes(&tiles->layout.colour, &tiles->layout.next_colour);
    }
    compute_stage(compute, NULL);
    lbm->down_before = parameters.down;
    lbm->time += lbm->time_step;
    lbm->steps++;
    return compute_check(compute, error);
}
