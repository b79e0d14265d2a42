#include "sim/fluids/levelset_fluid.h"

#include "core/scene/view_plane.h"
#include "sim/fluids/brush.h"
#include "sim/fluids/grid_forces.h"
#include "sim/grid/fields.h"

static Smoke *solver_of(const Fluid *fluid)
{
    return ((const LevelSetFluid *)fluid)->smoke;
}

static bool serves(const Scene *scene)
{
    return scene->solver == SOLVER_LEVELSET;
}

static bool create(Fluid *fluid, Error *error)
{
    LevelSetFluid *self = (LevelSetFluid *)fluid;
    if (!(self->smoke = smoke_create(fluid->shapes, error))) return false;
    levelset_reset(self->smoke);
    return true;
}

static void destroy(Fluid *fluid)
{
    LevelSetFluid *self = (LevelSetFluid *)fluid;
    surface_destroy(self->surface);
    smoke_destroy(self->smoke);
}

static bool reset(Fluid *fluid, Error *error)
{
    smoke_reset(solver_of(fluid));
    levelset_reset(solver_of(fluid));
    return compute_check(fluid->shapes->compute, error);
}

static FluidClock read_clock(const Fluid *fluid)
{
    return grid_clock(solver_of(fluid));
}

static void apply_stroke(Smoke *smoke, Stroke stroke)
{
    const Scene *scene = smoke->scene;
    if (stroke.tool == TOOL_BRUSH) {
        stroke.ink = 0; /* a liquid gets its colour only from what is poured in */
        const BrushLimits limits = {2 * smoke->cell_size, visitor_speed_limit(scene) / fmax(scene->stir.force, 1e-9)};
        grid_apply_brush(smoke, &stroke, limits);
        return;
    }
    const Drop drop = brush_drop(scene, grid_clock(smoke).time, &stroke, scene->smoke.drop_radius);
    levelset_pour(smoke, drop.shape, drop.velocity, drop.dye);
}

static bool step(Fluid *fluid, const FluidInput *input, Error *error)
{
    Smoke *smoke = solver_of(fluid);
    levelset_begin_step(smoke);
    for (int i = 0; i < CAMERAS; i++) grid_follow_camera(smoke, &input->cameras[i]);
    compute_stage(smoke->compute, "forces");
    for (int i = 0; i < input->stroke_count; i++) apply_stroke(smoke, input->strokes[i]);
    if (!grid_apply_controls(smoke, input->controls, error)) return false;
    levelset_end_step(smoke);
    return true;
}

static void measure(Fluid *fluid, FluidStat wanted, FluidStats *stats)
{
    if (wanted == STAT_MAX_SPEED) fluid_stats_set(stats, wanted, smoke_max_speed(solver_of(fluid)));
    if (wanted != STAT_MASS && wanted != STAT_VOLUME) return;
    const double volume = levelset_volume(solver_of(fluid));
    fluid_stats_set(stats, STAT_VOLUME, volume);
    fluid_stats_set(stats, STAT_MASS, volume * fluid->scene->smoke.density);
}

static bool read_field(Fluid *fluid, FieldName name, Field *field, Error *error)
{
    return smoke_read_field(solver_of(fluid), name, field, error);
}

static FluidOutputs outputs(const Fluid *fluid)
{
    (void)fluid;
    return (FluidOutputs){.has_liquid = true};
}

static void serialize(Fluid *fluid, Archive *archive)
{
    smoke_serialize(solver_of(fluid), archive);
}

static bool regrid(Fluid *fluid, Error *error)
{
    LevelSetFluid *self = (LevelSetFluid *)fluid;
    surface_destroy(self->surface);
    self->surface = NULL;
    return levelset_regrid(self->smoke, error);
}

static cl_mem read_block(Fluid *fluid, BlockContent content, const int low[3], const int cells[3])
{
    return smoke_read_block(solver_of(fluid), content, low, cells);
}

static const Mesh *extract_surface(Fluid *fluid, Error *error)
{
    LevelSetFluid *self = (LevelSetFluid *)fluid;
    if (!self->surface) self->surface = surface_create_on_grid(self->smoke, error);
    return self->surface ? surface_extract(self->surface, error) : NULL;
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
    .read_field = read_field,
    .outputs = outputs,
    .serialize = serialize,
    .instability_cure = "lower levelset.time_step or the forces",
    .regrid = regrid,
    .read_block = read_block,
    .extract_surface = extract_surface,
};
