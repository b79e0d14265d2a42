#include "sim/fluids/lbm_fluid.h"

#include "sim/bodies/relaunch.h"
#include "sim/control/lbm.h"
#include "sim/fluids/lbm_forces.h"
#include "sim/lbm/fields.h"
#include "sim/lbm/mass_balance.h"
#include "sim/lbm/sources.h"
#include "sim/lbm/spray.h"
#include "sim/lbm/tile_update.h"
#include "sim/lbm/time_step.h"
#include "sim/surface/lbm_surface.h"

static LbmSolver *solver_of(const Fluid *fluid)
{
    return ((const LbmFluid *)fluid)->water;
}

static bool serves(const Scene *scene)
{
    return scene->solver == SOLVER_WATER && scene->sea_count == 0;
}

bool lbm_fluid_create(Fluid *fluid, LbmOptions options, Error *error)
{
    LbmFluid *self = (LbmFluid *)fluid;
    if (scene_has_bodies(fluid->scene) && !(self->bodies = bodies_create(fluid->shapes, error))) return false;
    return (self->water = lbm_create(fluid->shapes, options, error)) != NULL;
}

static bool create(Fluid *fluid, Error *error)
{
    return lbm_fluid_create(fluid, (LbmOptions){0}, error);
}

void lbm_fluid_destroy(Fluid *fluid)
{
    LbmFluid *self = (LbmFluid *)fluid;
    surface_destroy(self->surface);
    lbm_upkeep_release(&self->upkeep);
    lbm_destroy(self->water);
    bodies_destroy(self->bodies);
}

bool lbm_fluid_reset(Fluid *fluid, Error *error)
{
    return lbm_reset(solver_of(fluid), error);
}

bool lbm_fluid_advance(LbmFluid *self, const FluidInput *input, Error *error)
{
    LbmSolver *water = self->water;
    const Scene *scene = self->base.scene;
    for (int i = 0; i < CAMERAS; i++) lbm_follow_camera(water, &input->cameras[i]);
    for (int i = 0; i < scene->control_count; i++)
        if (!control_lbm(&input->controls[i], &scene->controls[i], water, error)) return false;
    lbm_upkeep_step(&self->upkeep, water);
    if (self->bodies) bodies_relaunch(self->bodies, water);
    return lbm_begin_step(water, error) && (!self->bodies || bodies_step(self->bodies, water, error)) &&
           lbm_end_step(water, error);
}

static bool step(Fluid *fluid, const FluidInput *input, Error *error)
{
    for (int i = 0; i < input->stroke_count; i++) lbm_apply_stroke(solver_of(fluid), &input->strokes[i]);
    return lbm_fluid_advance((LbmFluid *)fluid, input, error);
}

FluidClock lbm_fluid_clock(const Fluid *fluid)
{
    return (FluidClock){solver_of(fluid)->time, solver_of(fluid)->time_step};
}

void lbm_fluid_measure(Fluid *fluid, FluidStat stat, FluidStats *stats)
{
    if (stat == STAT_SEA_LEVEL || stat == STAT_SEA_LIMITED) return;
    if (stat == STAT_BULK_SPEED) {
        fluid_stats_set(stats, stat, solver_of(fluid)->summary.speed * lbm_speed_unit(solver_of(fluid)));
        return;
    }
    const LbmTotals totals = lbm_totals(solver_of(fluid));
    fluid_stats_set(stats, STAT_MAX_SPEED, totals.max_speed);
    fluid_stats_set(stats, STAT_MASS, totals.mass - totals.mass_trapped);
    fluid_stats_set(stats, STAT_MASS_HELD, totals.mass_held);
    fluid_stats_set(stats, STAT_MASS_TRAPPED, totals.mass_trapped);
    fluid_stats_set(stats, STAT_VOLUME, totals.volume);
    fluid_stats_set(stats, STAT_MASS_ENTERED, totals.mass_entered);
    fluid_stats_set(stats, STAT_MASS_LEFT, totals.mass_left);
    fluid_stats_set(stats, STAT_LIQUID_UPDATES, (double)totals.liquid_updates);
    fluid_stats_set(stats, STAT_CLAMPED, (double)totals.clamped);
}

static void flag_faults(Fluid *fluid, cl_mem faults)
{
    lbm_flag_faults(solver_of(fluid), faults);
}

bool lbm_fluid_read_field(Fluid *fluid, FieldName name, Field *field, Error *error)
{
    return lbm_read_field(solver_of(fluid), name, field, error);
}

FluidOutputs lbm_fluid_outputs(const Fluid *fluid)
{
    const LbmSolver *water = solver_of(fluid);
    return (FluidOutputs){.has_liquid = true,
                          .has_air_pockets = fluid->scene->water.air,
                          .spray =
                              spray_points(&water->spray, fluid->scene, water->time, water->tiles.layout.colour != 0)};
}

static void serialize(Fluid *fluid, Archive *archive)
{
    LbmFluid *self = (LbmFluid *)fluid;
    lbm_serialize(self->water, archive);
    if (self->bodies) bodies_serialize(self->bodies, archive);
    lbm_upkeep_serialize(&self->upkeep, self->water, archive);
}

static bool regrid(Fluid *fluid, Error *error)
{
    LbmFluid *self = (LbmFluid *)fluid;
    surface_destroy(self->surface);
    self->surface = NULL;
    double stretch[3];
    const bool is_stretched = lbm_is_stretched(self->water, stretch);
    if (!lbm_regrid(self->water, error)) return false;
    self->upkeep.first_mass *= stretch[0] * stretch[1];
    if (is_stretched && self->bodies) bodies_take_host_poses(self->bodies, self->water);
    return true;
}

bool lbm_fluid_warm_up(Fluid *fluid, Error *error)
{
    lbm_upkeep_warm_up(solver_of(fluid));
    sources_warm_up(solver_of(fluid));
    mass_balance_warm_up(solver_of(fluid));
    return tile_update_warm_up(solver_of(fluid), error) && lbm_spray_warm_up(solver_of(fluid), error);
}

bool lbm_fluid_check_memory(const Fluid *fluid, Error *error)
{
    return !solver_of(fluid)->at_budget ||
           FAIL(error,
                "the water has reached its memory budget of %g MB, and no more is added; raise water.memory, or use "
                "fewer cells",
                fluid->scene->water.memory);
}

static const char *warning(Fluid *fluid)
{
    if (solver_of(fluid)->tiles.levels >= fluid->scene->water.levels) return NULL;
    return "water.levels is reduced, since the grid cannot hold them: each side needs 4 × 2^levels cells, and a "
           "periodic one a multiple of 8 × 2^levels";
}

cl_mem lbm_fluid_read_block(Fluid *fluid, BlockContent content, const int low[3], const int cells[3])
{
    return lbm_read_block(solver_of(fluid), content, low, cells);
}

bool lbm_fluid_read_layers(Fluid *fluid, FieldName name, int first, int count, Field *field, Error *error)
{
    return lbm_read_layers(solver_of(fluid), name, first, count, field, error);
}

Surface *lbm_fluid_surface(Fluid *fluid, Error *error)
{
    LbmFluid *self = (LbmFluid *)fluid;
    if (!self->surface) self->surface = lbm_surface_create(self->water, error);
    return self->surface;
}

static void read_columns(Fluid *fluid, cl_mem columns, double unit_speed)
{
    lbm_read_columns(solver_of(fluid), columns, unit_speed);
}

static bool is_calm(const Fluid *fluid)
{
    const double calm_speed = 0.02; /* in units of sqrt(g Δx) */
    const LbmSolver *water = solver_of(fluid);
    return water->summary.speed * lbm_speed_unit(water) <
               calm_speed * spray_unit_speed(fluid->scene, water->cell_size) &&
           spray_used_slots(&water->spray) == 0;
}

static void estimate_cost(const Scene *scene, double *steps_per_second, double *liquid_cells)
{
    const LbmCost cost = estimate_lbm_cost(scene);
    *steps_per_second = cost.steps_per_second;
    *liquid_cells = cost.wet_cells;
}

const FluidType lbm_fluid = {
    .serves = serves,
    .size = sizeof(LbmFluid),
    .create = create,
    .destroy = lbm_fluid_destroy,
    .reset = lbm_fluid_reset,
    .step = step,
    .clock = lbm_fluid_clock,
    .measure = lbm_fluid_measure,
    .flag_faults = flag_faults,
    .read_field = lbm_fluid_read_field,
    .outputs = lbm_fluid_outputs,
    .serialize = serialize,
    .instability_cure = LBM_INSTABILITY_CURE,
    .regrid = regrid,
    .warm_up = lbm_fluid_warm_up,
    .check_memory = lbm_fluid_check_memory,
    .warning = warning,
    .read_block = lbm_fluid_read_block,
    .read_layers = lbm_fluid_read_layers,
    .surface = lbm_fluid_surface,
    .read_columns = read_columns,
    .is_calm = is_calm,
    .estimate_cost = estimate_cost,
};
