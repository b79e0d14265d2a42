#include "sim/levelset/levelset.h"

#include <stdlib.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "sim/grid/advect.h"
#include "sim/grid/boundary.h"
#include "sim/grid/diffuse.h"
#include "sim/grid/forces.h"
#include "sim/grid/paint.h"
#include "sim/grid/projection.h"
#include "sim/grid/regrid.h"
#include "sim/grid/serialize.h"
#include "sim/levelset/emitters.h"
#include "sim/levelset/phi.h"
#include "sim/levelset/projection.h"
#include "sim/levelset/spray.h"
#include "sim/levelset/volume.h"
#include "sim/spray/host_copy.h"

/* Sources paint one cell into the air. Otherwise the surface would take up the air's velocity and dye. */
static const MacGridOptions options = {.unity_build = "kernels/sim/levelset/unity.cl",
                                       .multigrid_planes = PLANE_SURFACE_DIAGONAL + 1,
                                       .own_planes = 4,
                                       .paint_margin = 1};

LevelSet *levelset_create(const Shapes *shapes, Error *error)
{
    LevelSet *liquid = calloc(1, sizeof *liquid);
    if (!(liquid || OUT_OF_MEMORY(error)) || !mac_grid_init(&liquid->mac, shapes, options, error)) {
        free(liquid);
        return NULL;
    }
    ASSERT(!liquid->mac.dye_scratch);
    liquid->phi = grid_buffer(shapes->compute, liquid->mac.grid, 1);
    liquid->shares = grid_buffer(shapes->compute, liquid->mac.grid, 1);
    levelset_reset(liquid);
    if (compute_finish(shapes->compute, error)) return liquid;
    levelset_destroy(liquid);
    return NULL;
}

void levelset_destroy(LevelSet *liquid)
{
    if (!liquid) return;
    compute_release(liquid->mac.compute, &liquid->phi);
    compute_release(liquid->mac.compute, &liquid->open_fractions);
    compute_release(liquid->mac.compute, &liquid->shares);
    compute_release(liquid->mac.compute, &liquid->sources);
    spray_release(&liquid->spray, liquid->mac.compute);
    mac_grid_release(&liquid->mac);
    free(liquid);
}

static void paint_all_fills(MacGrid *mac, bool of_outline)
{
    paint_fills(mac, velocity_target(mac), of_outline);
    paint_fills(mac, dye_target(mac), of_outline);
}

/* The liquid that emitters add and sinks remove, and that of the fills which waited for a visitor. Fills the ghosts. */
static void apply_sources(LevelSet *liquid)
{
    MacGrid *mac = &liquid->mac;
    if (mac->awaits_outline && mac->shapes->sees_visitor) {
        phi_add_fills(liquid, true);
        paint_all_fills(mac, true);
        mac->awaits_outline = false;
    }
    emitters_fill(liquid);
    const Parts *sinks = &mac->scene->sinks;
    for (const Part *part = sinks->at; part < sinks->at + sinks->count; part++)
        if (part_acts(part, mac_grid_time(mac)))
            phi_combine(liquid, shapes_find(mac->shapes, part), (Trail){0}, COMBINE_DIFFERENCE);
    boundary_apply(mac, QUANTITY_NEUMANN, liquid->phi);
}

void levelset_reset(LevelSet *liquid)
{
    MacGrid *mac = &liquid->mac;
    mac_grid_clear(mac);
    trails_reset(&liquid->trails, mac);
    liquid->has_sources = false;
    spray_release(&liquid->spray, mac->compute);
    phi_place_obstacles(liquid);
    paint_all_fills(mac, false);
    paint_emitters(mac, &liquid->trails, velocity_target(mac));
    paint_emitters(mac, &liquid->trails, dye_target(mac));
    boundary_apply(mac, QUANTITY_VELOCITY, mac->velocity);
    phi_reset(liquid);
    apply_sources(liquid);
}

void levelset_pour(LevelSet *liquid, Shape shape, const float velocity[3], const float dye[3])
{
    static const Part plain = {0};
    MacGrid *mac = &liquid->mac;
    phi_combine(liquid, shape, (Trail){0}, COMBINE_UNION);
    boundary_apply(mac, QUANTITY_NEUMANN, liquid->phi);
    paint_shape(mac, velocity_target(mac), &plain, shape, velocity);
    if (mac->has_dye) paint_shape(mac, dye_target(mac), &plain, shape, dye);
}

bool levelset_regrid(LevelSet *liquid, Error *error)
{
    LevelSet *next = levelset_create(liquid->mac.shapes, error);
    if (!next) return false;
    regrid_common_fields(&next->mac, &liquid->mac);
    regrid_field(&next->mac, &liquid->mac, QUANTITY_NEUMANN, next->phi, liquid->phi,
                 liquid->mac.cell_size / next->mac.cell_size);
    volume_regrid(next, liquid);
    double stretch[3];
    if (!regrid_stretches(&liquid->mac, stretch)) next->trails = liquid->trails;
    next->spray = liquid->spray;
    liquid->spray = (Spray){0};

    const LevelSet old = *liquid;
    *liquid = *next;
    *next = old;
    levelset_destroy(next);
    return compute_check(liquid->mac.compute, error);
}

void levelset_serialize(LevelSet *liquid, Archive *archive)
{
    MacGrid *mac = &liquid->mac;
    /* A liquid has no temperature, but the checkpoint's format has a plane for it. */
    SolverRecords own = {.temperature = grid_buffer(mac->compute, mac->grid, 1),
                         .phi = liquid->phi,
                         .open_fractions = liquid->open_fractions};
    mac_grid_serialize(mac, &own, archive);
    liquid->phi = own.phi;
    liquid->open_fractions = own.open_fractions;
    archive_require(archive, own.phi != NULL, "level");
    archive_require(archive, !own.fuel == !own.burnt && (own.open_fractions || !mac->apertures), "grid");
    cl_mem *const unused[] = {&own.temperature, &own.fuel, &own.burnt};
    for (int i = 0; i < COUNT_OF(unused); i++) compute_release(mac->compute, unused[i]);
    if (!archive_is_good(archive)) return;
    trails_serialize(&liquid->trails, mac, archive);
    if (archive_version(archive) >= 5)
        spray_serialize(&liquid->spray, mac->compute, archive);
    else
        spray_release(&liquid->spray, mac->compute);
    if (archive_version(archive) < 4) {
        volume_adopt_total(liquid);
        return;
    }
    compute_serialize(mac->compute, archive, "shares", &liquid->shares, 0);
    archive_require(archive, liquid->shares != NULL, "shares");
}

bool levelset_begin_step(LevelSet *liquid, Error *error)
{
    MacGrid *mac = &liquid->mac;
    Compute *compute = mac->compute;
    compute_stage(compute, "pressure");
    phi_place_obstacles(liquid);
    if (mac->steps == 0) levelset_project(liquid, STARTING_ITERATIONS, false);

    compute_stage(compute, "level");
    advect_backtrace(mac, mac->scene->smoke.advection);
    phi_advect(liquid);
    trails_advance(&liquid->trails, mac);
    apply_sources(liquid);
    emitters_meter(liquid);
    compute_stage(compute, "colour");
    if (mac->has_dye) {
        boundary_apply(mac, QUANTITY_DYE, mac->dye);
        advect_dye(mac);
        phi_extrapolate_dye(liquid);
    }
    paint_emitters(mac, &liquid->trails, dye_target(mac));
    if (!levelset_exchange_spray(liquid, error)) return false;
    compute_stage(compute, "advect");
    advect_velocity(mac);
    compute_stage(compute, "forces");
    return true;
}

static void add_gravity_and_drag(MacGrid *mac)
{
    BodyForces forces = {0};
    for (int axis = 0; axis < mac->dimensions; axis++)
        forces.gravity.at[axis] = (float)(mac->scene->domain.gravity.at[axis] * mac_grid_time_step(mac));
    forces_apply(mac, forces);
}

void levelset_end_step(LevelSet *liquid)
{
    MacGrid *mac = &liquid->mac;
    /* The first step has to find the whole hydrostatic pressure. */
    const int iterations = max_int(mac->scene->smoke.pressure_cycles, mac->steps == 0 ? STARTING_ITERATIONS : 0);
    mac->steps++;
    compute_stage(mac->compute, "diffuse");
    diffuse_velocity(mac, liquid->phi);
    compute_stage(mac->compute, "forces");
    add_gravity_and_drag(mac);
    paint_emitters(mac, &liquid->trails, velocity_target(mac));
    compute_stage(mac->compute, "pressure");
    levelset_project(liquid, iterations, true);
    compute_stage(mac->compute, NULL);
}

double levelset_max_speed(const LevelSet *liquid)
{
    return mac_grid_max_speed(&liquid->mac, liquid->phi);
}

void levelset_flag_faults(const LevelSet *liquid, cl_mem faults)
{
    mac_grid_flag_faults(&liquid->mac, liquid->phi, faults);
}

SprayPoints levelset_spray(const LevelSet *liquid)
{
    const MacGrid *mac = &liquid->mac;
    return spray_points(&liquid->spray, mac->scene, mac_grid_time(mac), mac->has_dye);
}

static double volume_of_drops(const LevelSet *liquid)
{
    return spray_mass(levelset_spray(liquid), liquid->mac.compute) / liquid->mac.scene->smoke.density;
}

double levelset_volume(LevelSet *liquid)
{
    return volume_measure(liquid) + volume_of_drops(liquid);
}

double levelset_kept_volume(LevelSet *liquid)
{
    return liquid->mac.scene->smoke.keep_volume ? volume_measure_target(liquid) + volume_of_drops(liquid)
                                                : levelset_volume(liquid);
}
