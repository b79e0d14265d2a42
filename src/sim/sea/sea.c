#include "sim/sea/sea.h"

#include <stdlib.h>

#include "core/base/vector.h"
#include "core/scene/shape.h"
#include "sim/sea/airy_fit.h"
#include "sim/shapes/barriers.h"

static const char interaction_source[] = "kernels/sim/sea/interaction.cl";

static const double courant = 0.45, coupled_courant = 0.3; /* Courant numbers of a wave on the highest water (CFL) */
static const double least_relaxation_time = 0.502;
static const double sponge_share = 0.12, least_sponge = 10; /* its width as a fraction of the shorter side; cells */
/* With dispersion, in cells² a step. The least values damp sound and waves of two cells, and the greatest are stable.
 */
static const double least_viscosity = 0.002, max_viscosity = 0.04, least_diffusivity = 0.0005, max_diffusivity = 0.04;
/* A bulk viscosity damps a wave by tanh(k h) / (k h) of what it damps sound, so a deeper sea bears more of it. */
static const double bulk_viscosity_per_cell = 0.01, max_bulk_viscosity = 0.12;

static double highest_water(const Scene *scene)
{
    double highest = scene->seas[0].depth;
    for (int i = 0; i < scene->fills.count && !scene->seas[0].coupled; i++) {
        const Shape fill = shape_of_part(scene, &scene->fills.at[i]);
        highest = fmax(highest, (double)fill.centre[1] + fill.half_sides[1] + fill.radius);
    }
    return highest;
}

Sea *sea_create(const Shapes *shapes, Error *error)
{
    const Scene *scene = shapes->scene;
    const SeaSettings *settings = scene->seas;
    Compute *compute = shapes->compute;
    const double *size = settings->size.at, cell = fmax(size[0], size[1]) / settings->cells;
    const int cells[3] = {max_int((int)lround(size[0] / cell), 2), max_int((int)lround(size[1] / cell), 2), 1};
    const double plane = grid_plane_bytes(cells, 2);
    const double gravity = vector_length(scene->domain.gravity.at), wave_speed = sqrt(gravity * settings->depth);
    const double step =
        fmin((settings->coupled ? coupled_courant : courant) * cell / sqrt(gravity * highest_water(scene)), 1.0 / 60);
    const SeaModes modes =
        settings->dispersion ? airy_fit(settings->depth / cell, pow(wave_speed * step / cell, 2)) : (SeaModes){0};
    const int head_planes = settings->dispersion ? MODE_HEAD + MODE_PLANES * modes.count : 0;
    if (!compute_fits(compute,
                      plane * (2 * SEA_PLANES + LAND_PLANES + head_planes + (head_planes && settings->coupled)),
                      plane * max_int(SEA_PLANES, head_planes), "the sea", error))
        return NULL;
    Sea *sea = calloc(1, sizeof *sea);
    if (!sea) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    *sea = (Sea){
        compute,
        scene,
        settings,
        shapes,
        grid_make(cells, NULL, 2),
        {{(float)(settings->centre.at[0] - cells[0] * cell / 2), (float)(settings->centre.at[2] - cells[1] * cell / 2)},
         (float)cell,
         (float)settings->depth,
         (float)(cell / step)},
        step,
        .wave_speed = wave_speed,
        .modes = modes};
    sea->newer = grid_buffer(compute, sea->grid, SEA_PLANES);
    sea->older = grid_buffer(compute, sea->grid, SEA_PLANES);
    sea->land = grid_buffer(compute, sea->grid, LAND_PLANES);
    sea->limited = compute_buffer(compute, sizeof(int));
    if (head_planes) sea->heads = grid_buffer(compute, sea->grid, head_planes);
    if (settings->coupled) {
        int region[3];
        scene_cells(scene, scene->domain.cells, region);
        sea->columns = grid_make((const int[3]){region[0], region[2], 1}, NULL, 2);
        sea->targets = grid_buffer(compute, sea->columns, COLUMN_TARGET_PLANES);
        if (head_planes) sea->shear_potential = grid_buffer(compute, sea->grid, 1);
        sea->sums = grid_buffer(compute, sea->columns, COLUMN_PLANES);
    }
    sea_reset(sea);
    if (compute_check(compute, error)) return sea;
    sea_destroy(sea);
    return NULL;
}

void sea_destroy(Sea *sea)
{
    if (!sea) return;
    cl_mem *const buffers[] = {&sea->newer, &sea->older,           &sea->land,    &sea->limited,
                               &sea->heads, &sea->shear_potential, &sea->targets, &sea->sums};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(sea->compute, buffers[i]);
    free(sea);
}

/* With a 3D region, moving obstacles are not land: the liquid handles them. */
static void find_land(Sea *sea)
{
    sea->obstacle_changes = sea->shapes->obstacle_changes;
    LAUNCH(sea_program(sea, interaction_source), "find_land", grid_extent(sea->grid, 2), sea->land, sea->grid,
           sea->position, sea->shapes->store, sea->shapes->obstacle_count, !sea->settings->coupled,
           shapes_barriers(sea->shapes).thickness);
}

void sea_reset(Sea *sea)
{
    const Parts *fills = &sea->scene->fills;
    sea->steps = sea->noisy_steps = sea->corner[0] = sea->corner[1] = 0;
    sea->disperses = sea->settings->dispersion;
    if (sea->disperses) compute_clear(sea->compute, sea->heads);
    if (sea->shear_potential) compute_clear(sea->compute, sea->shear_potential);
    compute_clear(sea->compute, sea->newer);
    compute_clear(sea->compute, sea->limited);
    find_land(sea);
    for (const Part *part = fills->at; part < fills->at + fills->count && !sea->settings->coupled; part++) {
        const double *velocity = part->velocity.at;
        LAUNCH(sea_program(sea, interaction_source), "fill_sea", grid_extent(sea->grid, 0), sea->newer, sea->grid,
               sea->position, shape_of_part(sea->scene, part), ((Triple){{(float)velocity[0], 0, (float)velocity[2]}}));
    }
    if (fills->count && !sea->settings->coupled) sea_settle_heads(sea);
    compute_copy(sea->compute, sea->older, sea->newer, sizeof(float[SEA_PLANES]) * sea->grid.plane);
}

/* Versions before 5 have only shallow water, and here a list of oscillating sources, which is dropped. */
static void serialize_heads(Sea *sea, Archive *archive)
{
    if (archive_version(archive) >= 5) {
        archive_serialize_flag(archive, "disperses", &sea->disperses);
    } else {
        archive_skip_through(archive, "splashes");
        sea->disperses = false;
    }
    sea->disperses = sea->disperses && archive_require(archive, sea->settings->dispersion, "disperses");
    if (!sea->disperses) return;
    SERIALIZE(archive, "noisy_steps", sea->noisy_steps);
    compute_serialize(sea->compute, archive, "heads", &sea->heads, 0);
    compute_serialize(sea->compute, archive, "shear_potential", &sea->shear_potential, 0);
    archive_require(archive, sea->heads && (sea->shear_potential || !sea->settings->coupled), "heads");
}

void sea_serialize(Sea *sea, Archive *archive)
{
    SERIALIZE(archive, "steps", sea->steps);
    SERIALIZE(archive, "corner", sea->corner);
    serialize_heads(sea, archive);
    cl_mem *const buffers[] = {&sea->newer, &sea->older, &sea->land, &sea->limited};
    for (int i = 0; i < COUNT_OF(buffers); i++) {
        compute_serialize(sea->compute, archive, "sea", buffers[i], 0);
        archive_require(archive, *buffers[i], "sea");
    }
    archive_require(
        archive, sea->steps >= 0 && sea->steps < INT64_MAX / 2 && labs(sea->corner[0]) + labs(sea->corner[1]) < 1 << 20,
        "sea");
    sea->obstacle_changes = sea->shapes->obstacle_changes;
}

SeaParameters sea_parameters(const Sea *sea)
{
    const SeaSettings *settings = sea->settings;
    const double cell = sea->position.cell_size, step = sea->time_step;
    const double speed = sea->wave_speed * step / cell, viscosity = settings->viscosity * step / (cell * cell);
    const double sponge = fmax(sponge_share * min_int(sea->grid.cells[0], sea->grid.cells[1]), least_sponge);
    /* A surface diffusivity of 4 ν damps deep waves at Lamb's rate 2 ν k². It acts on the head s, which a short wave
     * raises by 1 / (1 - β Σ w) times its elevation. */
    const double per_head = 1 - speed * speed / SOUND_SPEED_SQUARED * sea->modes.total_weight;
    SeaParameters parameters = {
        .gravity = (float)(speed * speed),
        .relaxation_time = (float)clamp(0.5 + 3 * viscosity, least_relaxation_time, 1.5),
        .drag = (float)-expm1(-settings->drag * step),
        .sponge = settings->edges == EDGES_ABSORB ? (float)sponge : 0,
        .sponge_rate = (float)(speed / sponge),
        .viscosity = (float)clamp(viscosity, least_viscosity, max_viscosity),
        .bulk_viscosity = sea->noisy_steps > 0
                              ? (float)fmin(bulk_viscosity_per_cell * settings->depth / cell, max_bulk_viscosity)
                              : 0,
        .surface_diffusivity = (float)(per_head * clamp(4 * viscosity, least_diffusivity, max_diffusivity))};
    double box[2][2];
    sea_region_box(sea, box);
    for (int i = 0; i < 4; i++)
        parameters.region[i / 2][i % 2] = (float)((box[i / 2][i % 2] - sea->position.low[i % 2]) / cell - 0.5);
    return parameters;
}

void sea_step_round(Sea *sea, const Region *region)
{
    compute_stage(sea->compute, "sea");
    if (!sea->settings->coupled && sea->obstacle_changes != sea->shapes->obstacle_changes) {
        find_land(sea);
        sea_damp_sound(sea);
    }
    sea_rain(sea);
    swap_buffers(&sea->newer, &sea->older);
    if (sea->disperses)
        sea_step_modes(sea, region);
    else
        LAUNCH(sea_program(sea, "kernels/sim/sea/step.cl"), "step_sea", grid_extent(sea->grid, 0), sea->newer,
               sea->older, sea->land, sea->grid, sea_parameters(sea), sea->limited);
    compute_stage(sea->compute, NULL);
    sea->steps++;
}

void sea_step(Sea *sea)
{
    sea_step_round(sea, NULL);
}
