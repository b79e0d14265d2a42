#include "sim/fluids/coupled_fluid.h"

#include "sim/fluids/lbm_forces.h"
#include "sim/fluids/sea_fluid.h"
#include "sim/fluids/sea_forces.h"
#include "sim/lbm/fields.h"
#include "sim/surface/sea_mesh.h"

static Sea *sea_in(const Fluid *fluid)
{
    return ((const CoupledFluid *)fluid)->sea;
}

static bool serves(const Scene *scene)
{
    return scene->sea_count && scene->seas->coupled;
}

static bool create(Fluid *fluid, Error *error)
{
    /* The region starts as deep as the sea. The coupling reads and writes only the finest level. */
    const LbmOptions options = {.base_depth = fluid->scene->seas->depth, .is_single_level = true};
    return lbm_fluid_create(fluid, options, error) && (((CoupledFluid *)fluid)->sea = sea_create(fluid->shapes, error));
}

static void destroy(Fluid *fluid)
{
    lbm_fluid_destroy(fluid);
    sea_destroy(sea_in(fluid));
}

static bool reset(Fluid *fluid, Error *error)
{
    sea_reset(sea_in(fluid));
    return lbm_fluid_reset(fluid, error);
}

static bool step(Fluid *fluid, const FluidInput *input, Error *error)
{
    CoupledFluid *self = (CoupledFluid *)fluid;
    LbmSolver *water = self->region.water;
    sea_lead_region(self->sea, water);
    for (const Stroke *stroke = input->strokes; stroke < input->strokes + input->stroke_count; stroke++)
        if (!sea_apply_stroke(self->sea, stroke, water->time)) lbm_apply_stroke(water, stroke);
    return lbm_fluid_advance(&self->region, input, error);
}

static void measure(Fluid *fluid, FluidStat stat, FluidStats *stats)
{
    sea_measure(sea_in(fluid), stat, stats);
    lbm_fluid_measure(fluid, stat, stats);
    if (stat == STAT_CLAMPED)
        stats->values[stat] += sea_clamped(sea_in(fluid));
    else
        stats->is_known[STAT_CLAMPED] = false; /* it lacks the sea's */
}

static void flag_faults(Fluid *fluid, cl_mem faults)
{
    sea_flag_faults(sea_in(fluid), faults);
    lbm_flag_faults(((CoupledFluid *)fluid)->region.water, faults);
}

static bool read_field(Fluid *fluid, FieldName name, Field *field, Error *error)
{
    if (name == FIELD_HEIGHT || name == FIELD_CURRENT) return sea_read_field(sea_in(fluid), name, field, error);
    return lbm_fluid_read_field(fluid, name, field, error);
}

static FluidOutputs outputs(const Fluid *fluid)
{
    FluidOutputs both = lbm_fluid_outputs(fluid);
    both.height_map = sea_height_map(sea_in(fluid));
    return both;
}

static void serialize(Fluid *fluid, Archive *archive)
{
    CoupledFluid *self = (CoupledFluid *)fluid;
    lbm_serialize(self->region.water, archive);
    sea_serialize(self->sea, archive);
    if (self->region.bodies) bodies_serialize(self->region.bodies, archive);
}

static bool mesh_height_map(Fluid *fluid, const Mesh *region, MeshCopy *copy, Error *error)
{
    return sea_mesh(sea_in(fluid), region, copy, error);
}

static void focus_offset(const Fluid *fluid, double offset[2])
{
    sea_region_displacement(sea_in(fluid), offset);
}

const FluidType coupled_fluid = {
    .serves = serves,
    .size = sizeof(CoupledFluid),
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .step = step,
    .clock = lbm_fluid_clock,
    .measure = measure,
    .flag_faults = flag_faults,
    .read_field = read_field,
    .outputs = outputs,
    .serialize = serialize,
    .instability_cure = LBM_INSTABILITY_CURE,
    .warm_up = lbm_fluid_warm_up,
    .check_memory = lbm_fluid_check_memory,
    .warning = sea_warning,
    .read_block = lbm_fluid_read_block,
    .read_layers = lbm_fluid_read_layers,
    .surface = lbm_fluid_surface,
    .mesh_height_map = mesh_height_map,
    .focus_offset = focus_offset,
};
