#include "sim/control/lbm.h"

#include "core/base/assert.h"
#include "core/base/hash.h"
#include "core/compute/merge.h"

enum { FORCE_INTERVAL = 4 }; /* steps between two applications of the force */

static const double most_condensed = 0.6; /* cells in a step; the surface itself moves a cell at most */
static const double nucleus_radius = 1.5; /* cells; less would have no liquid cell, and be removed as a lone drop */

static void pour_nuclei(Control *control, LbmSolver *lbm)
{
    const float spacing = (float)(control->block * lbm->cell_size);
    const NucleusList *nuclei = nuclei_found(&control->nuclei);
    control->nuclei_are_due = false;
    for (int i = 0; nuclei && i < nuclei->count; i++) {
        LbmBrush brush = {BRUSH_POUR, {.radius = (float)(nucleus_radius * lbm->cell_size)}, .fills_only_air = 1};
        for (int axis = 0; axis < lbm->dimensions; axis++)
            brush.shape.centre[axis] = spacing * nuclei->positions[i][axis];
        lbm_add_brush(lbm, brush);
    }
}

/* The nuclei of an outline that lags are poured FORCE_INTERVAL steps after their search, so that the device has work
 * while the host reads them. No checkpoint is made of a world that has seen a camera, so none holds that state. */
static void seed_target(Control *control, const ControlSettings *settings, LbmSolver *lbm)
{
    const float level = (float)settings->level / (float)(control->block * lbm->cell_size);
    const bool searches = control->nuclei_are_stale || level != control->nuclei.level;
    if (searches) nuclei_search(&control->nuclei, lbm->compute, control->target_field, control->nodes, level);
    control->nuclei_are_stale = false;
    control->nuclei_are_due = searches && settings->target.outline && lbm->shapes->outline.lags;
    if (!control->nuclei_are_due) pour_nuclei(control, lbm);
}

static bool apply_force_to_water(Control *control, const ControlSettings *settings, LbmSolver *lbm, Error *error)
{
    const bool updates_target = lbm->steps % TILE_UPDATE_INTERVAL == 0 || control->cells != lbm->scene->domain.cells;
    if (updates_target && !control_update_target(control, settings, lbm->shapes, lbm->time, error)) return false;
    const NodeBox box = control->is_idle ? (NodeBox){0} : control_box(control, settings, lbm->compute->lanes);
    ASSERT(settings >= lbm->scene->controls && settings < lbm->scene->controls + lbm->scene->control_count);
    /* Adaptive coarsening must leave these cells fine. */
    int(*fine)[3] = lbm->fine_cells[settings - lbm->scene->controls];
    for (int i = 0; i < 6; i++) fine[i / 3][i % 3] = (i < 3 ? box.low : box.high)[i % 3] * control->block;
    if (control->is_idle) return true;
    compute_stage(lbm->compute, "control");
    Program *program = lbm_program(lbm, "kernels/sim/control/lbm.cl");
    const float unit = (float)lbm_speed_unit(lbm);
    if (control->nuclei_are_due) pour_nuclei(control, lbm);
    if (updates_target) {
        if (settings->condensation > 0) seed_target(control, settings, lbm);
        control_clear_samples(control, lbm->shapes, box);
        const Changes sampled = changes_begin(lbm->tiles.communicator, lbm->compute, control->sampled,
                                              sizeof(float[SAMPLED_POTENTIAL]) * control->nodes.plane);
        TILES_LAUNCH(&lbm->tiles, program, "sample_water", control->sampled, control->nodes, control->block, box, unit);
        changes_merge(sampled);
        control_find_forces(control, settings, lbm->shapes, TILE_UPDATE_INTERVAL * lbm->time_step, false);
    }
    TILES_LAUNCH(&lbm->tiles, program, "apply_force_to_water", control->force_field, control->nodes, control->block,
                 box, (float)(FORCE_INTERVAL * lbm->time_step), unit);
    return true;
}

static void condense(const Control *control, const ControlSettings *settings, LbmSolver *lbm)
{
    const double unit = lbm_speed_unit(lbm);
    const Condensation rates = {.condensation = (float)fmin(settings->condensation / unit, most_condensed),
                                .evaporation = (float)fmin(settings->evaporation / unit, most_condensed),
                                .scatter = (float)fmin(settings->scatter / unit, lbm->scene->water.lattice_speed),
                                .level = (float)(settings->level / lbm->cell_size),
                                .seed = hash_pair((uint32_t)lbm->scene->domain.seed, (uint32_t)lbm->steps)};
    compute_stage(lbm->compute, "control");
    TILES_LAUNCH(&lbm->tiles, lbm_program(lbm, "kernels/sim/control/condense.cl"), "condense_water",
                 control->target_field, control->nodes, control->block, rates);
}

bool control_lbm(Control *control, const ControlSettings *settings, LbmSolver *lbm, Error *error)
{
    if (lbm->steps % FORCE_INTERVAL == 0 && !apply_force_to_water(control, settings, lbm, error)) return false;
    const bool has_target = !control->is_idle && control->cells == lbm->scene->domain.cells;
    if (has_target && settings->condensation + settings->evaporation > 0) condense(control, settings, lbm);
    return true;
}
