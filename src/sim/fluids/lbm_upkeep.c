#include "sim/fluids/lbm_upkeep.h"

#include "core/base/numbers.h"
#include "kernels/sim/lbm/tile_list.h"
#include "sim/lbm/fields.h"
#include "sim/lbm/lbm.h"

static const char source[] = "kernels/sim/fluids/lbm_upkeep.cl";

/* It acts in the step after a tile update, which has just brought the totals up to date. */
enum { INTERVAL = 2 * TILE_UPDATE_INTERVAL, PHASE = 1 };
enum { AUDIT_INTERVAL = 2048 }; /* steps; seldom, since an audit waits for the device */

/* Depths of the surplus, in cells, if it were spread over the domain's floor. */
static const double least_depth = 0.02;   /* less is left alone */
static const double flood_depth = 2;      /* with more, the lid drains too */
static const double greatest_rise = 0.25; /* cells at a time */

/* A sea keeps its own level. */
static bool keeps_level(const Scene *scene)
{
    return !isnan(scene->water.keep_level) && scene->sea_count == 0;
}

static bool can_drift(const Scene *scene)
{
    return keeps_level(scene) && scene->water.levels > 1;
}

static void finish_measuring(LbmUpkeep *upkeep, const LbmSolver *lbm)
{
    cl_long stripes[TOTAL_STRIPES][TOTALS];
    if (!readback_finish(&upkeep->totals, lbm->compute, stripes)) return;
    cl_long net = 0;
    for (int stripe = 0; stripe < TOTAL_STRIPES; stripe++)
        net += stripes[stripe][TALLY_ENTERED] - stripes[stripe][TALLY_LEFT];
    upkeep->surplus = upkeep->untallied + communicator_sum(lbm->tiles.communicator, (double)net) * upkeep->tally_mass;
}

static void start_measuring(LbmUpkeep *upkeep, LbmSolver *lbm)
{
    /* A new grid has no totals until its first tile update. */
    if (lbm->steps < INTERVAL || !lbm->tiles.report.totals) return;
    upkeep->untallied = lbm->mass_entered - lbm->mass_left - lbm->spray.mass_left;
    upkeep->tally_mass = lbm_cell_mass(lbm) / TALLY_UNIT;
    readback_start(&upkeep->totals, lbm->compute, lbm->tiles.report.totals, sizeof(cl_long[TOTAL_STRIPES][TOTALS]));
}

/* Borders between levels do not conserve mass exactly. It drifts by some percent in a million steps, which would
 * fill a tank within a day. */
static void audit_mass(LbmUpkeep *upkeep, LbmSolver *lbm)
{
    const LbmTotals totals = lbm_totals(lbm);
    const double untallied = totals.mass - totals.mass_entered + totals.mass_left;
    if (!isfinite(untallied)) return;
    if (!upkeep->has_first_mass) upkeep->first_mass = untallied;
    upkeep->has_first_mass = true;
    upkeep->drift = untallied - upkeep->first_mass;
}

/* A tank that is full to its lid has no surface to lower. */
static void drain_lid(LbmSolver *lbm)
{
    LbmBrush brush = {.kind = BRUSH_DRAIN};
    for (int axis = 0; axis < lbm->dimensions; axis++)
        brush.shape.centre[axis] = brush.shape.half_sides[axis] = (float)(0.5 * lbm->cells[axis] * lbm->cell_size);
    brush.shape.half_sides[1] = (float)(0.5 * lbm->cell_size);
    brush.shape.centre[1] = (float)((lbm->cells[1] - 0.5) * lbm->cell_size);
    lbm_add_brush(lbm, brush);
}

static double surplus_depth(const LbmUpkeep *upkeep, const LbmSolver *lbm)
{
    const double floor_cells = (double)lbm->cells[0] * (lbm->dimensions == 3 ? lbm->cells[2] : 1);
    return (upkeep->surplus + upkeep->drift) / (lbm_cell_mass(lbm) * floor_cells);
}

/* The surplus depth h follows dh/dt = -h / keep_level. It takes `part` of an interval's change. */
static void restore_level(const LbmUpkeep *upkeep, LbmSolver *lbm, double part)
{
    const double depth = surplus_depth(upkeep, lbm);
    if (fabs(depth) < least_depth) return;
    /* The measurement is an interval old. Taking at most a quarter of it each time keeps that from oscillating. */
    const double share = fmin(INTERVAL * lbm->time_step / lbm->scene->water.keep_level, 0.25);
    TILES_LAUNCH(&lbm->tiles, lbm_program(lbm, source), "shift_surface",
                 (float)(part * clamp(-share * depth, -greatest_rise, greatest_rise)));
}

static void fade_dye(LbmSolver *lbm, double seconds)
{
    for (int level = 0; level < lbm->tiles.levels && lbm->tiles.layout.colour && lbm->scene->water.fade > 0; level++)
        TILES_LAUNCH_CLASS(&lbm->tiles, level, lbm_program(lbm, source), "fade_dye",
                           (float)exp(-lbm->scene->water.fade * seconds));
}

void lbm_upkeep_step(LbmUpkeep *upkeep, LbmSolver *lbm)
{
    if (lbm->steps == 0) {
        readback_discard(&upkeep->totals);
        upkeep->surplus = upkeep->drift = 0;
        upkeep->drains_lid = upkeep->has_first_mass = false;
    }
    if (can_drift(lbm->scene) && lbm->steps % AUDIT_INTERVAL == 0) audit_mass(upkeep, lbm);
    /* The row under the lid fills and is exposed in turns, so a shift in every sixteenth step could always miss it. */
    if (upkeep->drains_lid) {
        drain_lid(lbm);
        if (keeps_level(lbm->scene)) restore_level(upkeep, lbm, 1.0 / INTERVAL);
    }
    if (lbm->steps % INTERVAL != PHASE) return;
    compute_stage(lbm->compute, "convert");
    fade_dye(lbm, INTERVAL * lbm->time_step);
    if (!keeps_level(lbm->scene)) return;
    finish_measuring(upkeep, lbm);
    start_measuring(upkeep, lbm);
    upkeep->drains_lid = surplus_depth(upkeep, lbm) > flood_depth;
    if (!upkeep->drains_lid) restore_level(upkeep, lbm, 1);
}

void lbm_upkeep_warm_up(LbmSolver *lbm)
{
    fade_dye(lbm, 0);
    if (keeps_level(lbm->scene)) TILES_LAUNCH(&lbm->tiles, lbm_program(lbm, source), "shift_surface", 0.0F);
}

/* The measurement that is under way is taken now. It is first used when it would have been anyway. */
void lbm_upkeep_serialize(LbmUpkeep *upkeep, LbmSolver *lbm, Archive *archive)
{
    if (!keeps_level(lbm->scene)) return;
    if (archive_reads(archive)) readback_discard(&upkeep->totals);
    finish_measuring(upkeep, lbm);
    SERIALIZE(archive, "surplus", upkeep->surplus);
    archive_serialize_flag(archive, "drains_lid", &upkeep->drains_lid);
    if (can_drift(lbm->scene)) {
        SERIALIZE(archive, "first_mass", upkeep->first_mass);
        SERIALIZE(archive, "drift", upkeep->drift);
        archive_serialize_flag(archive, "has_first_mass", &upkeep->has_first_mass);
    }
    archive_require(archive, isfinite(upkeep->surplus + upkeep->first_mass + upkeep->drift), "surplus");
}

void lbm_upkeep_release(LbmUpkeep *upkeep)
{
    readback_cancel(&upkeep->totals);
}
