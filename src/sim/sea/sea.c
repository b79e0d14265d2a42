#include "sim/sea/sea.h"

#include <stdlib.h>

#include "core/base/hash.h"
#include "core/base/vector.h"
#include "core/scene/shape.h"
#include "sim/shapes/barriers.h"

enum { FIRST_SPLASH_SLOTS = 64 };

static const char interaction_source[] = "kernels/sim/sea/interaction.cl";

static const double courant = 0.45, coupled_courant = 0.3; /* Courant numbers of a wave on the highest water (CFL) */
static const double least_relaxation_time = 0.502;
static const double sponge_share = 0.12, least_sponge = 10; /* its width as a fraction of the shorter side; cells */
static const double least_radius = 4;                       /* cells */
static const double splash_rings = 4, ring_length = 1.3;    /* periods of a splash; its wavelength in radii */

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
    if (!compute_fits(compute, plane * (2 * SEA_PLANES + LAND_PLANES), plane * SEA_PLANES, "the sea", error))
        return NULL;
    Sea *sea = calloc(1, sizeof *sea);
    if (!sea) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    const double gravity = vector_length(scene->domain.gravity.at);
    const double step =
        fmin((settings->coupled ? coupled_courant : courant) * cell / sqrt(gravity * highest_water(scene)), 1.0 / 60);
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
        .wave_speed = sqrt(gravity * settings->depth)};
    sea->newer = grid_buffer(compute, sea->grid, SEA_PLANES);
    sea->older = grid_buffer(compute, sea->grid, SEA_PLANES);
    sea->land = grid_buffer(compute, sea->grid, LAND_PLANES);
    sea->limited = compute_buffer(compute, sizeof(int));
    if (settings->coupled) {
        int region[3];
        scene_cells(scene, scene->domain.cells, region);
        sea->columns = grid_make((const int[3]){region[0], region[2], 1}, NULL, 2);
        sea->targets = grid_buffer(compute, sea->columns, COLUMN_PLANES);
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
    cl_mem *const buffers[] = {&sea->newer, &sea->older, &sea->land, &sea->limited, &sea->targets, &sea->sums};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(sea->compute, buffers[i]);
    free(sea->splashes);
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

/* Makes the list of splashes this long. New slots are free. */
static bool resize_splashes(Sea *sea, int slots)
{
    Splash *resized = realloc(sea->splashes, (size_t)max_int(slots, 1) * sizeof *resized);
    if (!resized) return compute_note(sea->compute, CL_OUT_OF_HOST_MEMORY, "making room for splashes");
    for (int i = sea->splash_slots; i < slots; i++) resized[i] = (Splash){0};
    sea->splashes = resized;
    sea->splash_slots = slots;
    return true;
}

void sea_reset(Sea *sea)
{
    const Parts *fills = &sea->scene->fills;
    sea->steps = sea->corner[0] = sea->corner[1] = 0;
    sea->splash_slots = 0;
    resize_splashes(sea, FIRST_SPLASH_SLOTS);
    compute_clear(sea->compute, sea->newer);
    compute_clear(sea->compute, sea->limited);
    find_land(sea);
    for (const Part *part = fills->at; part < fills->at + fills->count && !sea->settings->coupled; part++) {
        const double *velocity = part->velocity.at;
        LAUNCH(sea_program(sea, interaction_source), "fill_sea", grid_extent(sea->grid, 0), sea->newer, sea->grid,
               sea->position, shape_of_part(sea->scene, part), ((Triple){{(float)velocity[0], 0, (float)velocity[2]}}));
    }
    compute_copy(sea->compute, sea->older, sea->newer, sizeof(float[SEA_PLANES]) * sea->grid.plane);
}

/* Version 1 of the archive has no count, and always FIRST_SPLASH_SLOTS slots. */
static void serialize_splashes(Sea *sea, Archive *archive)
{
    const int slots = archive_version(archive) == 1
                          ? FIRST_SPLASH_SLOTS
                          : archive_serialize_count(archive, "splash_count", sea->splash_slots, INT32_MAX);
    if (archive_reads(archive) && !resize_splashes(sea, slots)) {
        Error error;
        OUT_OF_MEMORY(&error);
        archive_fail(archive, &error);
        return;
    }
    archive_serialize(archive, "splashes", sea->splashes, (size_t)slots * sizeof(Splash));
}

void sea_serialize(Sea *sea, Archive *archive)
{
    SERIALIZE(archive, "steps", sea->steps);
    SERIALIZE(archive, "corner", sea->corner);
    serialize_splashes(sea, archive);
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

void sea_dent(Sea *sea, const double position[2], double radius, double depth)
{
    const double reach = fmax(radius / sea->position.cell_size, least_radius);
    double at[2];
    int low[2], high[2];
    for (int k = 0; k < 2; k++) {
        at[k] = (position[k] - sea->position.low[k]) / sea->position.cell_size - 0.5;
        low[k] = (int)clamp(at[k] - reach, 0, sea->grid.cells[k]);
        high[k] = (int)clamp(at[k] + reach + 1, 0, sea->grid.cells[k]);
    }
    LAUNCH(sea_program(sea, interaction_source), "dent_sea", ((Extent){high[0] - low[0], high[1] - low[1], 1}),
           sea->newer, sea->grid, low[0], low[1], high[0] - low[0], (float)at[0], (float)at[1], (float)reach,
           (float)clamp(depth / sea->position.depth, -0.2, 0.2));
}

/* Splashes act in the order of their slots, and a new one takes the first that is free. */
void sea_splash(Sea *sea, const double position[2], double radius, double depth)
{
    int slot = 0;
    while (slot < sea->splash_slots && sea->splashes[slot].radius > 0) slot++;
    if (slot == sea->splash_slots && !resize_splashes(sea, max_int(2 * slot, FIRST_SPLASH_SLOTS))) return;
    sea->splashes[slot] = (Splash){
        {position[0], position[1]}, fmax(radius, least_radius * sea->position.cell_size), depth, sea_time(sea)};
}

static void add_raindrop(Sea *sea, uint32_t rng_seed)
{
    double position[2];
    for (int k = 0; k < 2; k++)
        position[k] = sea->position.low[k] +
                      (double)hash_unit(hash_pair(rng_seed, k)) * sea->grid.cells[k] * sea->position.cell_size;
    const double radius = sea->settings->drop_radius * (0.5 + 0.4 * hash_unit(hash_pair(rng_seed, 2)));
    sea_splash(sea, position, radius, 0.3 * radius);
}

/* The count of drops in a step is its expected value, rounded up or down at random. */
static void rain(Sea *sea)
{
    const uint32_t rng_seed = hash_pair((uint32_t)sea->scene->domain.seed, (uint32_t)sea->steps);
    const int count = (int)ceil(sea->settings->rain * sea->time_step - hash_unit(rng_seed));
    for (int i = 0; i < count; i++) add_raindrop(sea, i == 0 ? rng_seed : hash_pair(rng_seed, 2 + (uint32_t)i));
}

/* Drives the surface with a fading sine. Shallow water has no dispersion, so one impulse would make only one ring. */
static void drive_splash(Sea *sea, Splash *splash)
{
    const double frequency = sea->wave_speed / (ring_length * splash->radius),
                 turns = (sea_time(sea) - splash->start) * frequency;
    if (turns >= 0 && turns < splash_rings)
        sea_dent(sea, splash->position, splash->radius,
                 2 * M_PI * frequency * sea->time_step * splash->depth * sin(2 * M_PI * turns) *
                     (1 - turns / splash_rings));
    else
        splash->radius = 0;
}

void sea_step(Sea *sea)
{
    const SeaSettings *settings = sea->settings;
    const double cell = sea->position.cell_size, step = sea->time_step;
    compute_stage(sea->compute, "sea");
    if (!settings->coupled && sea->obstacle_changes != sea->shapes->obstacle_changes) find_land(sea);
    rain(sea);
    for (int i = 0; i < sea->splash_slots; i++)
        if (sea->splashes[i].radius > 0) drive_splash(sea, &sea->splashes[i]);
    const double sponge = fmax(sponge_share * min_int(sea->grid.cells[0], sea->grid.cells[1]), least_sponge);
    SeaParameters parameters = {
        (float)pow(sea->wave_speed * step / cell, 2),
        (float)clamp(0.5 + 3 * settings->viscosity * step / (cell * cell), least_relaxation_time, 1.5),
        (float)-expm1(-settings->drag * step), .sponge = settings->edges == EDGES_ABSORB ? (float)sponge : 0};
    double box[2][2];
    sea_region_box(sea, box);
    for (int i = 0; i < 4; i++)
        parameters.region[i / 2][i % 2] = (float)((box[i / 2][i % 2] - sea->position.low[i % 2]) / cell - 0.5);
    swap_buffers(&sea->newer, &sea->older);
    LAUNCH(sea_program(sea, "kernels/sim/sea/step.cl"), "step_sea", grid_extent(sea->grid, 0), sea->newer, sea->older,
           sea->land, sea->grid, parameters, sea->limited);
    compute_stage(sea->compute, NULL);
    sea->steps++;
}
