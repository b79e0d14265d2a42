#include "sim/control/lbm.h"

#include <stdlib.h>

#include "core/base/assert.h"
#include "core/base/hash.h"
#include "core/compute/merge.h"
#include "sim/control/nuclei.h"

enum { FORCE_INTERVAL = 4 }; /* steps between two applications of the force */

static const double most_condensed = 0.6; /* cells in a step; the surface itself moves a cell at most */
static const double nucleus_radius = 1.5; /* cells; less would have no liquid cell, and be removed as a lone drop */

static bool pour_nuclei(const Control *control, const ControlSettings *settings, Water *water, Error *error)
{
    const float spacing = (float)(control->block * water->cell_size);
    Nuclei nuclei;
    if (!nuclei_find(&nuclei, control->host_target_field, &control->nodes, (float)settings->level / spacing, error))
        return false;
    for (int i = 0; i < nuclei.count; i++) {
        WaterBrush brush = {BRUSH_POUR, {.radius = (float)(nucleus_radius * water->cell_size)}, .fills_only_air = 1};
        for (int axis = 0; axis < water->dimensions; axis++)
            brush.shape.centre[axis] = spacing * nuclei.positions[i][axis];
        water_brush(water, brush);
    }
    free(nuclei.positions);
    return true;
}

static bool apply_force_to_water(Control *control, const ControlSettings *settings, Water *water, Error *error)
{
    const bool updates_target =
        water->steps % TILE_UPDATE_INTERVAL == 0 || control->cells != water->scene->domain.cells;
    if (updates_target && !control_update_target(control, settings, water->shapes, water->time, error)) return false;
    const NodeBox box = control->is_idle ? (NodeBox){0} : control_box(control, settings, water->compute->lanes);
    ASSERT(settings >= water->scene->controls && settings < water->scene->controls + water->scene->control_count);
    /* Adaptive coarsening must leave these cells fine. */
    int(*fine)[3] = water->fine_cells[settings - water->scene->controls];
    for (int i = 0; i < 6; i++) fine[i / 3][i % 3] = (i < 3 ? box.low : box.high)[i % 3] * control->block;
    if (control->is_idle) return true;
    compute_stage(water->compute, "control");
    Program *program = water_program(water, "kernels/sim/control/lbm.cl");
    const float unit = (float)water_speed_unit(water);
    if (updates_target) {
        if (settings->condensation > 0 && !pour_nuclei(control, settings, water, error)) return false;
        control_clear_samples(control, water->shapes, box);
        const Changes sampled = changes_begin(water->tiles.communicator, water->compute, control->sampled,
                                              sizeof(float[SAMPLED_POTENTIAL]) * control->nodes.plane);
        TILES_LAUNCH(&water->tiles, program, "sample_water", control->sampled, control->nodes, control->block, box,
                     unit);
        changes_merge(sampled);
        control_find_forces(control, settings, water->shapes, TILE_UPDATE_INTERVAL * water->time_step, false);
    }
    TILES_LAUNCH(&water->tiles, program, "apply_force_to_water", control->force_field, control->nodes, control->block,
                 box, (float)(FORCE_INTERVAL * water->time_step), unit);
    return true;
}

static void condense(const Control *control, const ControlSettings *settings, Water *water)
{
    const double unit = water_speed_unit(water);
    const Condensation rates = {.condensation = (float)fmin(settings->condensation / unit, most_condensed),
                                .evaporation = (float)fmin(settings->evaporation / unit, most_condensed),
                                .scatter = (float)fmin(settings->scatter / unit, water->scene->water.lattice_speed),
                                .level = (float)(settings->level / water->cell_size),
                                .seed = hash_pair((uint32_t)water->scene->domain.seed, (uint32_t)water->steps)};
    compute_stage(water->compute, "control");
    TILES_LAUNCH(&water->tiles, water_program(water, "kernels/sim/control/condense.cl"), "condense_water",
                 control->target_field, control->nodes, control->block, rates);
}

bool control_water(Control *control, const ControlSettings *settings, Water *water, Error *error)
{
    if (water->steps % FORCE_INTERVAL == 0 && !apply_force_to_water(control, settings, water, error)) return false;
    const bool has_target = !control->is_idle && control->cells == water->scene->domain.cells;
    if (has_target && settings->condensation + settings->evaporation > 0) condense(control, settings, water);
    return true;
}
