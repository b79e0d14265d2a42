#include "sim/lbm/air.h"

#include <string.h>

#include "core/compute/launch_each.h"
#include "core/compute/merge.h"
#include "core/compute/prefix_sum.h"
#include "kernels/sim/lbm/air.h"
#include "sim/lbm/decomposition.h"

static const char source[] = "kernels/sim/lbm/air.cl";
static const double atmosphere = 101325; /* Pa */

enum { COMPONENT_PLANES = 3, FRESH_PLANES = 3, ALL_PLANES = 3 + COMPONENT_PLANES + FRESH_PLANES };

static void release_working_planes(Air *air, Compute *compute)
{
    cl_mem *const buffers[] = {&air->occupancy, &air->clearance, &air->components,
                               &air->fresh,     &air->starts,    &air->sums};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(compute, buffers[i]);
}

void air_release(Air *air, Compute *compute)
{
    release_working_planes(air, compute);
    cl_mem *const buffers[] = {&air->labels, &air->pockets, &air->inflows};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(compute, buffers[i]);
    *air = (Air){0};
}

/* Lays the air out on the liquid's grid, with no labels yet. The caller has taken the earlier ones. */
static bool open_grid(LbmSolver *lbm, Error *error)
{
    Air *air = &lbm->air;
    Compute *compute = lbm->compute;
    const double plane = grid_plane_bytes(lbm->cells, lbm->dimensions);
    release_working_planes(air, compute);
    if (plane > 0x1p30)
        return REFUSE(error, "water.air needs a grid over the whole domain, which has too many cells; use fewer");
    if (!compute_fits(compute, ALL_PLANES * plane, COMPONENT_PLANES * plane, "water.air", error)) return false;
    air->grid = grid_make(lbm->cells, lbm->tiles.bounds.periodic, lbm->dimensions);
    air->cell_size = lbm->cell_size;
    air->obstacle_changes = -1;
    air->labels = grid_buffer(compute, air->grid, 1);
    air->occupancy = grid_buffer(compute, air->grid, 1);
    air->clearance = grid_buffer(compute, air->grid, 1);
    air->components = grid_buffer(compute, air->grid, COMPONENT_PLANES);
    air->fresh = grid_buffer(compute, air->grid, FRESH_PLANES);
    air->starts = compute_buffer(compute, prefix_sum_bytes(lbm->cells[1] * lbm->cells[2]));
    air->sums = compute_buffer(compute, sizeof(cl_int[MAX_POCKETS][POCKET_SUMS][2]));
    if (!air->pockets) air->pockets = compute_buffer(compute, sizeof(Pocket[MAX_POCKETS]));
    if (!air->inflows) air->inflows = compute_buffer(compute, sizeof(cl_int[MAX_POCKETS][2]));
    return compute_check(compute, error);
}

/* The open walls. A domain that has none is not airtight at its lid, so that water can be poured in. */
static int vents_of(const LbmSolver *lbm)
{
    const double *gravity = lbm->first_gravity.at;
    int vents = 0, steepest = 0;
    for (int wall = 0; wall < lbm->scene->wall_count; wall++) {
        const int type = lbm->scene->walls[wall].type;
        vents |= (type == WALL_OPEN || type == WALL_NONE) << wall;
        if (fabs(gravity[wall / 2]) > fabs(gravity[steepest])) steepest = wall / 2;
    }
    if (vents || gravity[steepest] == 0 || lbm->tiles.bounds.periodic[steepest]) return vents;
    return 1 << (2 * steepest + (gravity[steepest] < 0));
}

static void mark_occupancy(LbmSolver *lbm, AirLabelling labelling)
{
    Air *air = &lbm->air;
    Program *program = lbm_program(lbm, source);
    const Extent cells = grid_extent(air->grid, 0);
    compute_clear(lbm->compute, air->occupancy);
    for (int level = 0; level < lbm->tiles.levels; level++)
        TILES_LAUNCH_CLASS(&lbm->tiles, level, program, "mark_liquid", air->occupancy, air->grid);
    merge_buffer(lbm->tiles.communicator, lbm->compute, air->occupancy, (size_t)air->grid.plane * sizeof(float),
                 MERGE_BITS);
    if (labelling.obstacle_count == 0) return;
    if (labelling.solids_move || air->obstacle_changes != lbm->shapes->obstacle_changes)
        LAUNCH(program, "measure_clearance", cells, air->clearance, air->grid, lbm->shapes->store, labelling);
    air->obstacle_changes = labelling.solids_move ? -1 : lbm->shapes->obstacle_changes;
    LAUNCH(program, "mark_solids", cells, air->occupancy, air->clearance, air->grid);
}

static void find_pockets(LbmSolver *lbm, AirLabelling labelling)
{
    const Air *air = &lbm->air;
    Program *program = lbm_program(lbm, source);
    const Extent cells = grid_extent(air->grid, 0);
    cl_mem none = NULL;
    LAUNCH(program, "begin_components", cells, air->components, air->occupancy, air->grid, none, none, 0);
    LAUNCH(program, "unite_components", cells, air->components, air->grid, none, 0);
    LAUNCH(program, "find_open_air", cells, air->components, air->occupancy, air->grid, labelling);
    LAUNCH_EACH(program, "number_pockets", cells.y * cells.z, air->components, air->grid, air->starts, (int)false);
    prefix_sum(lbm->compute, air->starts, cells.y * cells.z);
    LAUNCH_EACH(program, "number_pockets", cells.y * cells.z, air->components, air->grid, air->starts, (int)true);
}

static bool label_pockets(LbmSolver *lbm, Error *error)
{
    Air *air = &lbm->air;
    const Air earlier = *air;
    const bool is_new_grid = air->cell_size != lbm->cell_size;
    if (is_new_grid && !open_grid(lbm, error)) return false;
    const AirLabelling labelling = {.cell_size = (float)lbm->cell_size,
                                    .obstacle_count = lbm->scene->obstacles.count,
                                    .solids_move = any_obstacle_has_moved(lbm->shapes),
                                    .vents = vents_of(lbm),
                                    .has_earlier = earlier.labels != NULL,
                                    .scale = earlier.labels ? (float)(lbm->cell_size / earlier.cell_size) : 1};
    mark_occupancy(lbm, labelling);
    find_pockets(lbm, labelling);

    Program *program = lbm_program(lbm, source);
    const Extent cells = grid_extent(air->grid, 0);
    compute_clear(lbm->compute, air->sums);
    compute_clear(lbm->compute, air->inflows);
    LAUNCH(program, "measure_pockets", cells, air->fresh, air->sums, air->components, air->occupancy, air->clearance,
           air->grid, earlier.labels, earlier.grid, lbm->shapes->store, labelling);
    for (int has_spread = 0; has_spread < 2; has_spread++)
        LAUNCH(program, "hand_on_gas", cells, air->sums, air->fresh, air->grid, air->pockets, labelling, has_spread);
    LAUNCH_EACH(program, "note_pockets", MAX_POCKETS, air->pockets, air->sums);
    LAUNCH(program, "spread_labels", cells, air->labels, air->fresh, air->occupancy, air->grid);
    cl_mem replaced = is_new_grid ? earlier.labels : NULL;
    compute_release(lbm->compute, &replaced);
    return true;
}

bool air_impose_pressure(LbmSolver *lbm, Error *error)
{
    const WaterSettings *settings = &lbm->scene->water;
    Air *air = &lbm->air;
    if (!settings->air) return true;
    compute_stage(lbm->compute, "air");
    const bool is_due = lbm->steps % TILE_UPDATE_INTERVAL == 0 || air->cell_size != lbm->cell_size;
    if (is_due && !label_pockets(lbm, error)) return false;
    Program *program = lbm_program(lbm, source);
    LAUNCH_EACH(program, "update_pockets", MAX_POCKETS, air->pockets, air->inflows,
                (float)(3 * atmosphere / (settings->density * pow(lbm_speed_unit(lbm), 2))),
                is_due ? 0 : (float)lbm->time_step);
    HALO_LAUNCH(&lbm->tiles, 0, planes_from(PLANE_STATE, 1), program, "impose_air_pressure", air->pockets, air->labels,
                air->grid, (int)(settings->surface_tension > 0));
    return true;
}

void air_follow_surface(LbmSolver *lbm)
{
    const Air *air = &lbm->air;
    if (!lbm->scene->water.air) return;
    compute_stage(lbm->compute, "air");
    TILES_LAUNCH(&lbm->tiles, lbm_program(lbm, source), "measure_inflow", air->inflows, air->labels, air->grid);
    merge_buffer(lbm->tiles.communicator, lbm->compute, air->inflows, sizeof(cl_int[MAX_POCKETS][2]), MERGE_SUMS);
}

/* Between a change of grid and the next step, the labels are still those of the earlier grid. They are left out, and
 * the air then starts at the atmosphere's pressure. */
void air_serialize(LbmSolver *lbm, Archive *archive)
{
    Air *air = &lbm->air;
    Error error;
    if (!lbm->scene->water.air) return;
    if (archive_reads(archive)) air_release(air, lbm->compute);
    bool is_labelled = air->cell_size == lbm->cell_size;
    archive_serialize_flag(archive, "air_is_labelled", &is_labelled);
    if (!is_labelled || !archive_is_good(archive)) return;
    if (archive_reads(archive) && !open_grid(lbm, &error)) {
        archive_fail(archive, &error);
        return;
    }
    cl_mem *const buffers[] = {&air->labels, &air->pockets, &air->inflows};
    for (int i = 0; i < COUNT_OF(buffers); i++) {
        compute_serialize(lbm->compute, archive, "air", buffers[i], 0);
        archive_require(archive, *buffers[i], "air");
    }
}
