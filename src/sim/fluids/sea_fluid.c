#include "sim/fluids/sea_fluid.h"

#include "sim/fluids/sea_forces.h"
#include "sim/surface/sea_mesh.h"

static Sea *solver_of(const Fluid *fluid)
{
    return ((const SeaFluid *)fluid)->sea;
}

static bool serves(const Scene *scene)
{
    return scene_is_sea_alone(scene);
}

static bool create(Fluid *fluid, Error *error)
{
    return (((SeaFluid *)fluid)->sea = sea_create(fluid->shapes, error)) != NULL;
}

static void destroy(Fluid *fluid)
{
    sea_destroy(solver_of(fluid));
}

static bool reset(Fluid *fluid, Error *error)
{
    sea_reset(solver_of(fluid));
    return compute_check(fluid->shapes->compute, error);
}

static bool step(Fluid *fluid, const FluidInput *input, Error *error)
{
    Sea *sea = solver_of(fluid);
    for (int i = 0; i < CAMERAS; i++) sea_follow_camera(sea, &input->cameras[i]);
    for (int i = 0; i < input->stroke_count; i++) sea_apply_stroke(sea, &input->strokes[i], sea_time(sea));
    sea_step(sea);
    return compute_check(sea->compute, error);
}

static FluidClock read_clock(const Fluid *fluid)
{
    return (FluidClock){sea_time(solver_of(fluid)), solver_of(fluid)->time_step};
}

void sea_measure(Sea *sea, FluidStat stat, FluidStats *stats)
{
    if (stat == STAT_SEA_LEVEL) fluid_stats_set(stats, stat, sea_totals(sea).level);
    if (stat == STAT_SEA_LIMITED) fluid_stats_set(stats, stat, sea_was_limited(sea));
}

static void measure(Fluid *fluid, FluidStat stat, FluidStats *stats)
{
    Sea *sea = solver_of(fluid);
    sea_measure(sea, stat, stats);
    if (stats->is_known[stat]) return;
    const SeaTotals totals = sea_totals(sea);
    fluid_stats_set(stats, STAT_MAX_SPEED, totals.max_speed);
    fluid_stats_set(stats, STAT_MASS, totals.volume * fluid->scene->water.density);
    fluid_stats_set(stats, STAT_VOLUME, totals.volume);
    /* What crosses the sea's edges is not counted. */
    fluid_stats_set(stats, STAT_MASS_ENTERED, 0);
    fluid_stats_set(stats, STAT_MASS_LEFT, 0);
    fluid_stats_set(stats, STAT_MASS_HELD, 0);
    fluid_stats_set(stats, STAT_MASS_TRAPPED, 0);
    fluid_stats_set(stats, STAT_CLAMPED, sea_clamped(sea));
    fluid_stats_set(stats, STAT_LIQUID_UPDATES, (double)sea->steps * (double)grid_cell_count(&sea->grid));
}

static void flag_faults(Fluid *fluid, cl_mem faults)
{
    sea_flag_faults(solver_of(fluid), faults);
}

static bool read_field(Fluid *fluid, FieldName name, Field *field, Error *error)
{
    if (name == FIELD_HEIGHT || name == FIELD_CURRENT) return sea_read_field(solver_of(fluid), name, field, error);
    return REFUSE(error, "alone, a sea has only the fields height and current");
}

HeightMap sea_height_map(const Sea *sea)
{
    HeightMap map = {.planes = {sea->newer, sea->grid},
                     .land = sea->land,
                     .low = {sea->position.low[0], sea->position.low[1]},
                     .cell_size = sea->position.cell_size,
                     .depth = sea->position.depth,
                     .speed_unit = sea->position.speed_unit,
                     .is_endless = sea->settings->edges == EDGES_ABSORB,
                     .has_region = sea->settings->coupled,
                     .overlap = SEA_SET * scene_cell_size(sea->scene),
                     .time = sea_time(sea)};
    sea_region_box(sea, map.region);
    return map;
}

static FluidOutputs outputs(const Fluid *fluid)
{
    return (FluidOutputs){.height_map = sea_height_map(solver_of(fluid))};
}

static void serialize(Fluid *fluid, Archive *archive)
{
    /* Version 1 has the records of an empty lattice Boltzmann solver first. */
    if (archive_version(archive) == 1) archive_skip_through(archive, "drop_count");
    sea_serialize(solver_of(fluid), archive);
}

const char *sea_warning(Fluid *fluid)
{
    return fluid->scene->water.levels > 1 ? "water.levels is reduced to 1, since a region of the sea is shallow" : NULL;
}

static bool mesh_height_map(Fluid *fluid, const Mesh *region, MeshCopy *copy, Error *error)
{
    return sea_mesh(solver_of(fluid), region, copy, error);
}

static void focus_offset(const Fluid *fluid, double offset[2])
{
    sea_region_displacement(solver_of(fluid), offset);
}

const FluidType sea_fluid = {
    .serves = serves,
    .size = sizeof(SeaFluid),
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
    .instability_cure = "raise sea.viscosity or sea.drag",
    .warning = sea_warning,
    .mesh_height_map = mesh_height_map,
    .focus_offset = focus_offset,
};
