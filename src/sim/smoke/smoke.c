#include "sim/smoke/smoke.h"

#include <math.h>
#include <stdlib.h>

#include "kernels/sim/grid/planes.h"
#include "sim/grid/advect.h"
#include "sim/grid/boundary.h"
#include "sim/grid/diffuse.h"
#include "sim/grid/forces.h"
#include "sim/grid/projection.h"
#include "sim/grid/regrid.h"
#include "sim/grid/serialize.h"
#include "sim/smoke/combustion.h"
#include "sim/smoke/detail.h"
#include "sim/smoke/healing.h"
#include "sim/smoke/projection.h"
#include "sim/smoke/sources.h"
#include "sim/smoke/wet_paint.h"

static const MacGridOptions options = {
    .unity_build = "kernels/sim/smoke/unity.cl", .multigrid_planes = PLANE_WEIGHTS + 1, .own_planes = 1};

Smoke *smoke_create(const Shapes *shapes, Error *error)
{
    Smoke *smoke = calloc(1, sizeof *smoke);
    if (!(smoke || OUT_OF_MEMORY(error)) || !mac_grid_init(&smoke->mac, shapes, options, error)) {
        free(smoke);
        return NULL;
    }
    smoke->temperature = grid_buffer(shapes->compute, smoke->mac.grid, 1);
    smoke_reset(smoke);
    if (compute_finish(shapes->compute, error)) return smoke;
    smoke_destroy(smoke);
    return NULL;
}

static void release_detail(Smoke *smoke)
{
    Compute *compute = smoke->mac.compute;
    detail_release_eddies(smoke);
    wet_paint_release(smoke);
    compute_release(compute, &smoke->fine_fire);
    compute_release(compute, &smoke->pattern);
    detail_carrier_release(&smoke->fire_carrier, compute);
    detail_carrier_release(&smoke->dye_carrier, compute);
}

void smoke_destroy(Smoke *smoke)
{
    if (!smoke) return;
    combustion_release(smoke);
    release_detail(smoke);
    compute_release(smoke->mac.compute, &smoke->temperature);
    mac_grid_release(&smoke->mac);
    free(smoke);
}

static bool has_heated_solids(const Scene *scene)
{
    bool found = false;
    for (int wall = 0; wall < scene->wall_count; wall++) found |= !isnan(scene->walls[wall].temperature);
    for (int i = 0; i < scene->obstacles.count; i++) found |= !isnan(scene->obstacles.at[i].temperature);
    return found;
}

void smoke_reset(Smoke *smoke)
{
    MacGrid *mac = &smoke->mac;
    mac_grid_clear(mac);
    trails_reset(&smoke->trails, mac);
    if (smoke->temperature) compute_clear(mac->compute, smoke->temperature);
    combustion_release(smoke);
    release_detail(smoke);
    if (mac->scene->fire.detail) smoke->fine_fire = grid_buffer(mac->compute, mac->dye_grid, 3);
    wet_paint_follow_scene(smoke);
    smoke->has_heat = has_heated_solids(mac->scene);
    smoke_place_obstacles(smoke);
    smoke_apply_fills(smoke, false);
    for (Quantity quantity = QUANTITY_VELOCITY; quantity <= QUANTITY_DYE; quantity++)
        smoke_apply_sources(smoke, quantity);
    boundary_apply(mac, QUANTITY_VELOCITY, mac->velocity);
    boundary_apply(mac, QUANTITY_TEMPERATURE, smoke->temperature);
}

bool smoke_regrid(Smoke *smoke, Error *error)
{
    wet_paint_follow_scene(smoke);
    Smoke *next = smoke_create(smoke->mac.shapes, error);
    if (!next) return false;
    regrid_common_fields(&next->mac, &smoke->mac);
    regrid_field(&next->mac, &smoke->mac, QUANTITY_TEMPERATURE, next->temperature, smoke->temperature, 1);
    if (smoke->fuel) {
        combustion_allocate(next);
        regrid_field(&next->mac, &smoke->mac, QUANTITY_FUEL, next->fuel, smoke->fuel, 1);
    }
    if (smoke->fine_fire) regrid_field(&next->mac, &smoke->mac, QUANTITY_DYE, next->fine_fire, smoke->fine_fire, 1);
    if (smoke->coat) regrid_field(&next->mac, &smoke->mac, QUANTITY_DYE, next->coat, smoke->coat, 1);
    next->has_heat = smoke->has_heat;
    double stretch[3];
    if (!regrid_stretches(&smoke->mac, stretch)) next->trails = smoke->trails;
    smoke_project(next, next->mac.scene->smoke.pressure_cycles, false);

    const Smoke old = *smoke;
    *smoke = *next;
    *next = old;
    smoke_destroy(next);
    return compute_check(smoke->mac.compute, error);
}

static void serialize_detail(Smoke *smoke, Archive *archive)
{
    MacGrid *mac = &smoke->mac;
    if (archive_reads(archive)) {
        release_detail(smoke);
        mac->dye_is_grey = false;
    }
    if (archive_version(archive) < 6) return;
    const size_t fine_bytes = 3 * sizeof(float) * (size_t)mac->dye_grid.plane;
    archive_serialize_flag(archive, "dye_is_grey", &mac->dye_is_grey);
    compute_serialize(mac->compute, archive, "eddies", &smoke->eddies,
                      EDDY_PLANES * sizeof(float) * (size_t)mac->grid.plane);
    compute_serialize(mac->compute, archive, "fine_fire", &smoke->fine_fire, fine_bytes);
    compute_serialize(mac->compute, archive, "coat", &smoke->coat, fine_bytes);
    archive_require(archive, !smoke->coat || mac->dimensions == 2, "coat");
    if (archive_reads(archive) && archive_is_good(archive) && smoke->coat) wet_paint_make_paper(smoke);
}

void smoke_serialize(Smoke *smoke, Archive *archive)
{
    SolverRecords own = {smoke->has_heat, smoke->temperature, .fuel = smoke->fuel, .burnt = smoke->burnt};
    mac_grid_serialize(&smoke->mac, &own, archive);
    smoke->has_heat = own.has_heat;
    smoke->temperature = own.temperature;
    smoke->fuel = own.fuel;
    smoke->burnt = own.burnt;
    archive_require(archive, !own.fuel == !own.burnt && !own.phi && !own.open_fractions, "grid");
    compute_release(smoke->mac.compute, &own.phi);
    compute_release(smoke->mac.compute, &own.open_fractions);
    if (archive_is_good(archive)) trails_serialize(&smoke->trails, &smoke->mac, archive);
    if (archive_is_good(archive)) serialize_detail(smoke, archive);
}

/* kernels/sim/smoke/vorticity.cl has the equation. */
static void confine_vorticity(Smoke *smoke)
{
    MacGrid *mac = &smoke->mac;
    const SmokeSettings *settings = &mac->scene->smoke;
    const FireSettings *fire = &mac->scene->fire;
    const double in_flames = smoke->fuel ? fire->vorticity : 0;
    if (settings->vorticity == 0 && in_flames == 0) return;
    LAUNCH(mac->kernels, "compute_vorticity", grid_extent(mac->grid, 2), mac->scratch, mac->velocity, mac->grid);
    LAUNCH(mac->kernels, "confine_vorticity", grid_extent(mac->grid, 1), mac->velocity, mac->scratch, mac->grid,
           (float)(settings->vorticity * settings->time_step), smoke->temperature,
           (float)(in_flames * settings->time_step), (float)fmax(fire->ignition - settings->ambient, 1));
}

/* Boussinesq buoyancy: gravity acts only on the difference in density, which is -expansion × (T - ambient). */
static void add_buoyancy_and_drag(Smoke *smoke)
{
    MacGrid *mac = &smoke->mac;
    const SmokeSettings *settings = &mac->scene->smoke;
    BodyForces forces = {.temperature = smoke->temperature};
    for (int axis = 0; axis < mac->dimensions && smoke->has_heat; axis++) {
        const double gained = mac->scene->domain.gravity.at[axis] * settings->time_step;
        forces.buoyancy.at[axis] = (float)(-gained * settings->expansion);
    }
    if (smoke->has_heat || settings->drag > 0) forces_apply(mac, forces);
}

/* Half of the last step's pressure gradient acts before advection, and half after it. With all of it afterwards,
 * vortices would lose energy in proportion to the time step. */
void smoke_begin_step(Smoke *smoke)
{
    MacGrid *mac = &smoke->mac;
    Compute *compute = mac->compute;
    compute_stage(compute, "pressure");
    wet_paint_follow_scene(smoke);
    smoke_place_obstacles(smoke);
    if (mac->steps == 0) smoke_project(smoke, STARTING_ITERATIONS, false);

    compute_stage(compute, "advect");
    advect_backtrace(mac, mac->scene->smoke.advection);
    compute_stage(compute, "forces");
    confine_vorticity(smoke);
    smoke_apply_half_pressure(smoke);
    boundary_apply(mac, QUANTITY_VELOCITY, mac->velocity);
    compute_stage(compute, "advect");
    advect_velocity(mac);
    if (smoke->has_heat) advect_scalar(mac, QUANTITY_TEMPERATURE, smoke->temperature, mac->scene->smoke.cooling);
    if (smoke->fuel) {
        boundary_apply(mac, QUANTITY_FUEL, smoke->fuel);
        advect_scalar(mac, QUANTITY_FUEL, smoke->fuel, 0);
    }
    compute_stage(compute, "forces");
    if (mac->awaits_outline && mac->shapes->sees_visitor) {
        smoke_apply_fills(smoke, true);
        mac->awaits_outline = false;
    }
}

/* The path is traced as the dye's own scheme would, since the next step's velocity may take it over. */
static void advect_with_detail(Smoke *smoke)
{
    MacGrid *mac = &smoke->mac;
    const SmokeSettings *settings = &mac->scene->smoke;
    advect_backtrace(mac, settings->dye_advection);
    detail_advance_eddies(smoke);
    if (smoke->fine_fire) {
        /* In a volume that burns, air that is merely warm is dropped. */
        const float least_heat = smoke->fuel && mac->dimensions == 3
                                     ? (float)fmax(0.15 * (mac->scene->fire.ignition - settings->ambient), 1e-3)
                                     : 1e-3F;
        const DetailOptions fire = {.rates[FIRE_TEMPERATURE] = (float)settings->cooling,
                                    .least = {least_heat, 1e-3F, 1e-3F}};
        detail_advect(smoke, &smoke->fine_fire, &smoke->fire_carrier, fire);
    }
    if (!mac->has_dye) return;
    if (smoke->coat) {
        wet_paint_step(smoke);
        return;
    }
    DetailOptions dye = {.is_grey = mac->dye_is_grey && mac->dimensions == 3,
                         .is_linear =
                             settings->dye_advection == SEMI_LAGRANGIAN || settings->dye_advection == CORRECTED_MAP};
    for (int k = 0; k < 3; k++) {
        dye.rates[k] = (float)(settings->fade * settings->fade_channels.at[k]);
        dye.least[k] = mac->dimensions == 3 ? 5e-4F : 1e-20F;
    }
    detail_advect(smoke, &mac->dye, &smoke->dye_carrier, dye);
}

void smoke_end_step(Smoke *smoke)
{
    MacGrid *mac = &smoke->mac;
    Compute *compute = mac->compute;
    const SmokeSettings *settings = &mac->scene->smoke;
    mac->steps++;
    trails_advance(&smoke->trails, mac);
    compute_stage(compute, "diffuse");
    if (smoke->has_heat) diffuse_temperature(mac, smoke->temperature);

    compute_stage(compute, "forces");
    smoke_apply_sources(smoke, QUANTITY_TEMPERATURE);
    smoke_apply_sources(smoke, QUANTITY_FUEL);
    if (smoke->fuel) combustion_burn(smoke);
    if (smoke->has_heat) boundary_apply(mac, QUANTITY_TEMPERATURE, smoke->temperature);
    add_buoyancy_and_drag(smoke);
    healing_settle_flow(smoke);
    smoke_apply_sources(smoke, QUANTITY_VELOCITY);
    smoke_apply_half_pressure(smoke);

    compute_stage(compute, "diffuse");
    diffuse_velocity(mac, NULL);

    compute_stage(compute, "pressure");
    smoke_project(smoke, settings->pressure_cycles, true);

    /* Dye is advected by the new velocity, so that a stroke shows its push in the same frame. */
    compute_stage(compute, "colour");
    const double *fades = settings->fade_channels.at;
    mac->dye_is_grey &= fades[0] == fades[1] && fades[1] == fades[2];
    if (detail_is_active(smoke)) {
        advect_with_detail(smoke);
    } else if (mac->has_dye) {
        detail_release_eddies(smoke);
        advect_backtrace(mac, settings->dye_advection);
        boundary_apply(mac, QUANTITY_DYE, mac->dye);
        advect_dye(mac);
        detail_carrier_release(&smoke->dye_carrier, compute);
    }
    if (smoke->fuel && !smoke->fine_fire) combustion_add_soot(smoke);
    smoke_apply_sources(smoke, QUANTITY_DYE);
    if (smoke->fuel && smoke->fine_fire) combustion_burn_finely(smoke);
    compute_stage(compute, NULL);
}

double smoke_max_speed(const Smoke *smoke)
{
    return mac_grid_max_speed(&smoke->mac, smoke->temperature);
}

void smoke_flag_faults(const Smoke *smoke, cl_mem faults)
{
    mac_grid_flag_faults(&smoke->mac, smoke->temperature, faults);
}
