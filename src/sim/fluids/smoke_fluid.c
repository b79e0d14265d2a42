#include "sim/fluids/smoke_fluid.h"

#include "core/scene/view_plane.h"
#include "sim/fluids/brush.h"
#include "sim/fluids/grid_forces.h"
#include "sim/fluids/smoke_camera.h"
#include "sim/fluids/smoke_portrait.h"
#include "sim/grid/boundary.h"
#include "sim/smoke/fields.h"
#include "sim/smoke/handover.h"
#include "sim/smoke/sources.h"

static const double top_stroke_speed = 12; /* shortest sides of the view plane in a second */
static const double ink_drift = 0.2;       /* of the palette in a second, for what moves before a camera */

static Smoke *solver_of(const Fluid *fluid)
{
    return ((const SmokeFluid *)fluid)->smoke;
}

static bool serves(const Scene *scene)
{
    return scene->solver == SOLVER_SMOKE;
}

static bool create(Fluid *fluid, Error *error)
{
    return (((SmokeFluid *)fluid)->smoke = smoke_create(fluid->shapes, error)) != NULL;
}

static void destroy(Fluid *fluid)
{
    smoke_destroy(solver_of(fluid));
}

static bool reset(Fluid *fluid, Error *error)
{
    smoke_reset(solver_of(fluid));
    return compute_check(fluid->shapes->compute, error);
}

static FluidClock read_clock(const Fluid *fluid)
{
    return grid_clock(&solver_of(fluid)->mac);
}

static void follow_cameras(Smoke *smoke, const FluidInput *input)
{
    MacGrid *mac = &smoke->mac;
    if (mac->dimensions == 3) {
        for (int i = 0; i < CAMERAS; i++) grid_follow_camera(mac, &input->cameras[i]);
        return;
    }
    const CameraInput *local = &input->cameras[LOCAL_CAMERA], *remote = &input->cameras[REMOTE_CAMERA];
    float ink[3];
    brush_colour(&mac->scene->stir, mac_grid_time(mac) * ink_drift, ink);
    smoke_follow_portrait(smoke, input->portrait, local);
    smoke_follow_camera(smoke, local, portrait_or_colour(input->portrait, local), ink);
    smoke_follow_camera(smoke, remote, remote->colour, ink);
}

static void apply_strokes(Smoke *smoke, const FluidInput *input)
{
    const MacGrid *mac = &smoke->mac;
    const StirSettings *settings = &mac->scene->stir;
    const ViewPlane plane = view_plane_of(mac->scene, mac_grid_time(mac));
    const BrushLimits limits = {.top_speed = top_stroke_speed * fmin(plane.sides[0], plane.sides[1])};
    for (int i = 0; i < input->stroke_count; i++) {
        const GridStroke drawn = grid_stroke_of(mac, &input->strokes[i], limits);
        const bool has_ink = input->strokes[i].ink > 0;
        smoke_stroke(smoke, &drawn, has_ink ? (float)settings->heat : 0, has_ink ? (float)settings->fuel : 0);
    }
}

static bool step(Fluid *fluid, const FluidInput *input, Error *error)
{
    Smoke *smoke = solver_of(fluid);
    smoke_begin_step(smoke);
    follow_cameras(smoke, input);
    compute_stage(smoke->mac.compute, "forces");
    apply_strokes(smoke, input);
    if (!grid_apply_controls(&smoke->mac, NULL, input->controls, error)) return false;
    smoke_end_step(smoke);
    return true;
}

static void measure(Fluid *fluid, FluidStat wanted, FluidStats *stats)
{
    if (wanted == STAT_MAX_SPEED) fluid_stats_set(stats, wanted, smoke_max_speed(solver_of(fluid)));
}

static void flag_faults(Fluid *fluid, cl_mem faults)
{
    smoke_flag_faults(solver_of(fluid), faults);
}

static bool read_field(Fluid *fluid, FieldName name, Field *field, Error *error)
{
    return smoke_read_field(solver_of(fluid), name, field, error);
}

static FluidOutputs outputs(const Fluid *fluid)
{
    const Smoke *smoke = solver_of(fluid);
    const MacGrid *mac = &smoke->mac;
    return (FluidOutputs){.gas = {.dye = {mac->dye, mac->dye_grid},
                                  .temperature = smoke->fine_fire ? (DeviceField){smoke->fine_fire, mac->dye_grid}
                                                                  : (DeviceField){smoke->temperature, mac->grid},
                                  .is_grey = mac->dye_is_grey && mac->dimensions == 3,
                                  .has_flame = smoke->fine_fire != NULL,
                                  .coat = {smoke->coat, mac->dye_grid},
                                  .paper = smoke->paper,
                                  .velocity = {mac->velocity, mac->grid},
                                  .pressure = {mac->pressure, mac->grid},
                                  .ambient = fluid->scene->smoke.ambient,
                                  .pascals = mac_grid_pascals(mac),
                                  .open_walls = boundary_open_walls(mac)}};
}

static void serialize(Fluid *fluid, Archive *archive)
{
    smoke_serialize(solver_of(fluid), archive);
}

static bool regrid(Fluid *fluid, Error *error)
{
    return smoke_regrid(solver_of(fluid), error);
}

static void take_over(Fluid *fluid, const Fluid *from)
{
    smoke_take_over(solver_of(fluid), solver_of(from));
}

static cl_mem read_block(Fluid *fluid, BlockContent content, const int low[3], const int cells[3])
{
    return smoke_read_block(solver_of(fluid), content, low, cells);
}

const FluidType smoke_fluid = {
    .serves = serves,
    .size = sizeof(SmokeFluid),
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
    .instability_cure = "lower smoke.vorticity, smoke.time_step or the forces",
    .regrid = regrid,
    .take_over = take_over,
    .read_block = read_block,
};
