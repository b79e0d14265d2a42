/* Couples the sea to a region of 3D liquid, which may follow an obstacle. Heights and velocities are converted
 * through physical units. The scheme is described in kernels/sim/sea/coupling.cl. */
#include "core/base/assert.h"
#include "core/compute/merge.h"
#include "core/scene/shape.h"
#include "sim/lbm/parameters.h"
#include "sim/sea/sea.h"

enum { STEPS_FOR_SHIFT = 2 };

static const char source[] = "kernels/sim/sea/coupling.cl";

/* With dispersion. Both were chosen by trial: the first reflects least, and the second lets no standing wave grow. */
static const double discharge_rate = 0.17;   /* the discharge's relaxation while a long wave crosses one cell */
static const double overlap_friction = 0.08; /* the fraction of it that is lost while that wave crosses the overlap */

void sea_region_displacement(const Sea *sea, double displacement[2])
{
    const int index = scene_followed(sea->scene);
    const Shape room = index < 0 ? (Shape){0} : shapes_bounds(sea->shapes, &sea->scene->obstacles.at[index]);
    for (int k = 0; k < 2; k++)
        displacement[k] = index < 0 ? 0
                                    : room.centre[2 * k] + sea->shapes->obstacle_motions[index].lag[2 * k] -
                                          sea->scene->domain.size.at[2 * k] / 2;
}

void sea_region_box(const Sea *sea, double box[2][2])
{
    for (int i = 0; i < 4; i++)
        box[i / 2][i % 2] =
            (sea->corner[i % 2] + (i < 2 ? 0 : sea->columns.cells[i % 2])) * scene_cell_size(sea->scene);
}

/* Moves the region toward the obstacle that it follows: one cell at a time, and never past the sea's edge. */
static void shift(Sea *sea, const LbmSolver *lbm)
{
    double displacement[2];
    sea_region_displacement(sea, displacement);
    for (int k = 0; k < 2; k++) {
        const double first = sea->position.low[k] / lbm->cell_size;
        const double last =
            first + (double)sea->grid.cells[k] * sea->position.cell_size / lbm->cell_size - sea->columns.cells[k];
        const double gap = clamp(displacement[k] / lbm->cell_size, first, last) - sea->corner[k];
        sea->corner[k] += (gap > 1) - (gap < -1);
    }
}

static Region region_of(const Sea *sea, const LbmSolver *lbm)
{
    Region region = {.scale = (float)(lbm->cell_size / sea->position.cell_size),
                     .depth = (float)(sea->settings->depth / lbm->cell_size),
                     .discharge_weight = 1,
                     .speed_scale = (float)(sea->position.speed_unit / lbm_speed_unit(lbm))};
    if (sea->disperses) {
        const double crossed = sea->wave_speed * sea->time_step / lbm->cell_size; /* by a long wave in a step */
        region.stagger = 0.5F;
        region.elevation_inset = SEA_SET - SEA_RELAXED;
        region.discharge_weight = (float)fmin(discharge_rate * crossed, 1);
        region.friction = (float)fmin(overlap_friction * crossed / SEA_SET, 1);
    }
    for (int k = 0; k < 2; k++) {
        region.low[k] = sea->corner[k];
        region.high[k] = sea->corner[k] + sea->columns.cells[k];
        region.to_sea[k] = -sea->position.low[k] / sea->position.cell_size - 0.5F;
    }
    return region;
}

static void sum_columns(Sea *sea, LbmSolver *lbm, Region region)
{
    Program *program = sea_program(sea, source);
    compute_stage(sea->compute, "columns");
    compute_clear(sea->compute, sea->sums);
    TILES_LAUNCH(&lbm->tiles, program, "sum_columns", sea->sums, sea->columns, region);
    merge_buffer(lbm->tiles.communicator, sea->compute, sea->sums, sizeof(int[COLUMN_PLANES]) * sea->columns.plane,
                 MERGE_SUMS);
    LAUNCH(program, "scale_columns", grid_extent(sea->columns, 0), sea->sums, sea->columns, region);
}

void sea_blend_toward_liquid(Sea *sea, Region region)
{
    SeaWindow window;
    for (int k = 0; k < 2; k++) {
        window.low[k] = (int)clamp((double)region.low[k] * region.scale + region.to_sea[k], 0, sea->grid.cells[k]);
        window.high[k] =
            (int)clamp((double)region.high[k] * region.scale + region.to_sea[k] + 1, 0, sea->grid.cells[k]);
    }
    LAUNCH(sea_program(sea, source), "relax_sea", sea_window_extent(window), sea->newer, sea->grid, window.low[0],
           window.low[1], window.high[0] - window.low[0], sea->sums, sea->columns, region);
}

static void impose_sea(void *context, LbmSolver *lbm)
{
    Sea *sea = context;
    Program *program = sea_program(sea, source);
    const Region region = region_of(sea, lbm);
    const double fraction = 1 - (sea_time(sea) - lbm->time - lbm->time_step) / sea->time_step;
    compute_stage(sea->compute, "sides");
    LAUNCH(program, "sample_sea", grid_extent(sea->columns, 0), sea->targets, sea->columns, region, sea->older,
           sea->newer, sea->disperses ? sea->shear_potential : sea->land, sea->land, sea->grid,
           (float)clamp(fraction, 0, 1));
    TILES_LAUNCH(&lbm->tiles, program, "impose_sea", sea->targets, sea->columns, region, lbm_parameters(lbm));
}

void sea_lead_region(Sea *sea, LbmSolver *lbm)
{
    ASSERT(sea->targets && lbm->dimensions == 3 && lbm->tiles.levels == 1);
    const double next = lbm->time + lbm->time_step / 2;
    const Region region = region_of(sea, lbm);
    if (sea_time(sea) < next) {
        sum_columns(sea, lbm, region);
        if (!sea->disperses) sea_blend_toward_liquid(sea, region);
    }
    while (sea_time(sea) < next) sea_step_round(sea, &region);
    if (lbm->steps % STEPS_FOR_SHIFT == 0) shift(sea, lbm);
    lbm->between_passes = (LbmHook){impose_sea, sea};
}
