#include "sim/fluids/levelset_fluid.h"

#include "core/scene/view_plane.h"
#include "sim/fluids/brush.h"
#include "sim/fluids/grid_forces.h"
#include "sim/levelset/fields.h"
#include "sim/levelset/spray.h"
#include "sim/spray/host_copy.h"
#include "sim/surface/levelset_surface.h"

static LevelSet *solver_of(const Fluid *fluid)
{
    return ((const LevelSetFluid *)fluid)->liquid;
}

static bool serves(const Scene *scene)
{
    return scene->solver == SOLVER_LEVELSET;
}

static bool create(Fluid *fluid, Error *error)
{
    LevelSetFluid *self = (LevelSetFluid *)fluid;
    self->liquid = levelset_create(fluid->shapes, error);
    return self->liquid != NULL;
}

static void destroy(Fluid *fluid)
{
    LevelSetFluid *self = (LevelSetFluid *)fluid;
    surface_destroy(self->surface);
    levelset_destroy(self->liquid);
}

static bool reset(Fluid *fluid, Error *error)
{
    levelset_reset(solver_of(fluid));
    return compute_check(fluid->shapes->compute, error);
}

static FluidClock read_clock(const Fluid *fluid)
{
    return grid_clock(&solver_of(fluid)->mac);
}

static void apply_stroke(LevelSet *liquid, Stroke stroke)
{
    MacGrid *mac = &liquid->mac;
    const Scene *scene = mac->scene;
    if (stroke.tool == TOOL_BRUSH) {
        stroke.ink = 0; /* a liquid gets its colour only from what is poured in */
        const BrushLimits limits = {2 * mac->cell_size, visitor_speed_limit(scene) / fmax(scene->stir.force, 1e-9)};
        const GridStroke drawn = grid_stroke_of(mac, &stroke, limits);
        paint_stroke(mac, &drawn);
        return;
    }
    const Drop drop = brush_drop(scene, mac_grid_time(mac), &stroke, scene->smoke.drop_radius);
    levelset_pour(liquid, drop.shape, drop.velocity, drop.dye);
}

static bool step(Fluid *fluid, const FluidInput *input, Error *error)
{
    LevelSet *liquid = solver_of(fluid);
    if (!levelset_begin_step(liquid, error)) return false;
    for (int i = 0; i < CAMERAS; i++) grid_follow_camera(&liquid->mac, &input->cameras[i]);
    compute_stage(liquid->mac.compute, "forces");
    for (int i = 0; i < input->stroke_count; i++) apply_stroke(liquid, input->strokes[i]);
    if (!grid_apply_controls(&liquid->mac, liquid->phi, input->controls, error)) return false;
    levelset_end_step(liquid);
    return true;
}

static void measure(Fluid *fluid, FluidStat wanted, FluidStats *stats)
{
    if (wanted == STAT_MAX_SPEED) fluid_stats_set(stats, wanted, levelset_max_speed(solver_of(fluid)));
    if (wanted != STAT_MASS && wanted != STAT_MASS_HELD && wanted != STAT_VOLUME) return;
    const double volume = levelset_volume(solver_of(fluid));
    fluid_stats_set(stats, STAT_VOLUME, volume);
    if (wanted == STAT_VOLUME) return;
    const double kept = levelset_kept_volume(solver_of(fluid)), density = fluid->scene->smoke.density;
    fluid_stats_set(stats, STAT_MASS, kept * density);
    fluid_stats_set(stats, STAT_MASS_HELD, (kept - volume) * density);
}

static void flag_faults(Fluid *fluid, cl_mem faults)
{
    levelset_flag_faults(solver_of(fluid), faults);
}

static bool read_field(Fluid *fluid, FieldName name, Field *field, Error *error)
{
    return levelset_read_field(solver_of(fluid), name, field, error);
}

static FluidOutputs outputs(const Fluid *fluid)
{
    return (FluidOutputs){.has_liquid = true, .spray = levelset_spray(solver_of(fluid))};
}

static void serialize(Fluid *fluid, Archive *archive)
{
    levelset_serialize(solver_of(fluid), archive);
}

static bool regrid(Fluid *fluid, Error *error)
{
    LevelSetFluid *self = (LevelSetFluid *)fluid;
    surface_destroy(self->surface);
    self->surface = NULL;
    return levelset_regrid(self->liquid, error);
}

/* The first step had no particles to run their kernels on. */
static bool warm_up(Fluid *fluid, Error *error)
{
    LevelSet *liquid = solver_of(fluid);
    return spray_write(&liquid->spray, liquid->mac.compute, &(SprayParticle){.flags = SPRAY_MIST}, 1, error) &&
           levelset_exchange_spray(liquid, error);
}

static cl_mem read_block(Fluid *fluid, BlockContent content, const int low[3], const int cells[3])
{
    return levelset_read_block(solver_of(fluid), content, low, cells);
}

static Surface *surface(Fluid *fluid, Error *error)
{
    LevelSetFluid *self = (LevelSetFluid *)fluid;
    if (!self->surface) self->surface = levelset_surface_create(self->liquid, error);
    return self->surface;
}

static void read_columns(Fluid *fluid, cl_mem columns, double unit_speed)
{
    const LevelSet *liquid = solver_of(fluid);
    const Grid grid = liquid->mac.grid;
    LAUNCH(liquid->mac.kernels, "read_columns", ((Extent){grid.cells[0], grid.cells[2], 1}), columns, liquid->phi,
           liquid->mac.velocity, grid, (float)(1 / unit_speed));
}

const FluidType levelset_fluid = {
    .serves = serves,
    .size = sizeof(LevelSetFluid),
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .step = step,
    .clock = read_clock,
    .measure = measure,
    .flag_faults = flag_faults,
    .read_field = read_field,
    .outputs = outputs,
    .serialize = serialize,
    .instability_cure = "lower levelset.time_step or the forces",
    .regrid = regrid,
    .warm_up = warm_up,
    .read_block = read_block,
    .surface = surface,
    .read_columns = read_columns,
};
