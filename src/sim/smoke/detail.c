#include "sim/smoke/detail.h"

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "kernels/sim/smoke/detail.h"
#include "sim/grid/advect.h"
#include "sim/grid/boundary.h"

static const char source[] = "kernels/sim/smoke/detail.cl";

enum { NOISE_LIFE = 24 }; /* steps; a set is then stretched by as much as its waves are long */
/* The solver damps eddies of less than about this many cells, and the dye's grid cannot hold waves of fewer than this
 * many of its own. */
static const double longest_wave = 7, shortest_wave = 5;

bool detail_is_active(const Smoke *smoke)
{
    return smoke->mac.scene->smoke.turbulence > 0 || smoke->fine_fire || smoke->coat;
}

static double next_unit(uint32_t *rng)
{
    *rng = hash_mix(*rng + 1);
    return *rng / 4294967296.0;
}

static void random_direction(uint32_t *rng, int dimensions, double direction[3])
{
    const double angle = 2 * M_PI * next_unit(rng), z = dimensions == 3 ? 2 * next_unit(rng) - 1 : 0;
    direction[0] = sqrt(1 - z * z) * cos(angle);
    direction[1] = sqrt(1 - z * z) * sin(angle);
    direction[2] = z;
}

/* In the velocity's cells. */
static double wavelength(const MacGrid *mac, int wave)
{
    const double shortest = fmin(shortest_wave * grid_ratio(mac->grid, mac->dye_grid).at[0], longest_wave);
    return longest_wave * pow(fmax(shortest, 1) / longest_wave, wave / (NOISE_WAVES - 1.0));
}

static int64_t age_of_set(const MacGrid *mac, int set)
{
    return mac->steps + set * NOISE_LIFE / NOISE_SETS;
}

/* Speeds go with the cube root of the wavelength (Kolmogorov 1941). The sets' weights are a sine and a cosine, so their
 * energy is constant. */
static Noise noise_now(const MacGrid *mac)
{
    Noise noise;
    for (int set = 0; set < NOISE_SETS; set++) {
        const int64_t age = age_of_set(mac, set);
        uint32_t rng = hash_mix((uint32_t)mac->scene->domain.seed) + (uint32_t)(age / NOISE_LIFE * NOISE_SETS + set);
        const double weight = sin(M_PI * (double)(age % NOISE_LIFE) / NOISE_LIFE) * sqrt(2.0 / NOISE_WAVES);
        for (int i = 0; i < NOISE_WAVES; i++) {
            double along[3], other[3] = {0, 0, 1}, across[3];
            random_direction(&rng, mac->dimensions, along);
            if (mac->dimensions == 3) random_direction(&rng, 3, other);
            vector_cross(across, along, other);
            vector_normalise(across);
            NoiseWave *wave = &noise.waves[set][i];
            wave->phase = (float)next_unit(&rng);
            for (int axis = 0; axis < 3; axis++) {
                wave->wave_vector[axis] = (float)(along[axis] / wavelength(mac, i));
                wave->direction[axis] = (float)(across[axis] * weight * cbrt(wavelength(mac, i) / longest_wave));
            }
        }
    }
    return noise;
}

void detail_release_eddies(Smoke *smoke)
{
    cl_mem *const buffers[] = {&smoke->eddies, &smoke->spare_eddies, &smoke->noise};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(smoke->mac.compute, buffers[i]);
}

void detail_advance_eddies(Smoke *smoke)
{
    MacGrid *mac = &smoke->mac;
    if (mac->scene->smoke.turbulence == 0) {
        detail_release_eddies(smoke);
        return;
    }
    if (!smoke->eddies) smoke->eddies = grid_buffer(mac->compute, mac->grid, EDDY_PLANES);
    if (!smoke->spare_eddies) smoke->spare_eddies = grid_buffer(mac->compute, mac->grid, EDDY_PLANES);
    if (!smoke->noise) smoke->noise = compute_buffer(mac->compute, sizeof(Noise));
    int fresh_set = -1;
    for (int set = 0; set < NOISE_SETS; set++)
        if (age_of_set(mac, set) % NOISE_LIFE == 0) fresh_set = set;
    LAUNCH(mac_grid_program(mac, source), "advect_eddies", grid_extent(mac->grid, 0), smoke->spare_eddies,
           smoke->eddies, mac->poisson.levels, mac->grid, (float)mac->scene->smoke.turbulence, fresh_set);
    swap_buffers(&smoke->eddies, &smoke->spare_eddies);
    const Noise noise = noise_now(mac);
    compute_write(mac->compute, smoke->noise, 0, sizeof noise, &noise);
}

static DetailPass pass_of(const MacGrid *mac, DetailOptions options)
{
    const int *cells = mac->dye_grid.cells;
    DetailPass pass = {
        .flow_grid = mac->grid,
        .ratio = grid_ratio(mac->grid, mac->dye_grid),
        .reach = boundary_sample_bounds(mac, QUANTITY_DYE, 0),
        .longest_eddy_step = (float)(wavelength(mac, NOISE_WAVES - 1) / 5), /* more would fold the field */
        .is_grey = options.is_grey,
        .is_linear = options.is_linear,
        .blocks = {divide_up(cells[0], BLOCK_WIDTH), divide_up(cells[1], BLOCK_SIDE), divide_up(cells[2], BLOCK_SIDE)}};
    for (int channel = 0; channel < 3; channel++) {
        pass.retained[channel] = (float)exp(-options.rates[channel] * mac_grid_time_step(mac));
        pass.least[channel] = options.least[channel];
    }
    return pass;
}

static void find_blocks(const Smoke *smoke, cl_mem field, DetailCarrier *carrier, DetailPass pass)
{
    const MacGrid *mac = &smoke->mac;
    Program *program = mac_grid_program(mac, source);
    const Extent blocks = {pass.blocks[0], pass.blocks[1], pass.blocks[2]};
    if (!carrier->flags)
        carrier->flags = compute_buffer(mac->compute, sizeof(int[BLOCK_FLAGS]) * blocks.x * blocks.y * blocks.z);
    /* In the dye's cells: the nearest taps, which bound a sample, and what the eddies usually add. */
    const float margin = 1 + (smoke->eddies ? pass.longest_eddy_step / pass.ratio.at[0] : 0);
    LAUNCH(program, "find_occupied_blocks", blocks, carrier->flags, field, mac->dye_grid, pass);
    LAUNCH(program, "find_reached_blocks", blocks, carrier->flags, mac->poisson.levels, pass, margin);
}

/* A backtrace seldom gets through a still block that is two cells thick, and looking for those that do costs much in
 * 3D. */
static bool has_thin_obstacle(const MacGrid *mac)
{
    for (const Shape *shape = mac->shapes->obstacles; shape < mac->shapes->obstacles + mac->shapes->obstacle_count;
         shape++) {
        const float least =
            shape->radius + fminf(fminf(shape->half_sides[0], shape->half_sides[1]), shape->half_sides[2]);
        if (shape->sdf || shape->hollow > 0 || shape->has_moved || least < mac->cell_size) return true;
    }
    return false;
}

void detail_advect(Smoke *smoke, cl_mem *field, DetailCarrier *carrier, DetailOptions options)
{
    MacGrid *mac = &smoke->mac;
    const DetailPass pass = pass_of(mac, options);
    if (!carrier->spare) carrier->spare = grid_buffer(mac->compute, mac->dye_grid, 3);
    boundary_apply(mac, QUANTITY_DYE, *field);
    if (mac->dimensions == 3) find_blocks(smoke, *field, carrier, pass);
    LAUNCH(mac_grid_program(mac, source), "advect_detail", grid_extent(mac->dye_grid, 0), carrier->spare, *field,
           mac->dye_grid, pass, mac->poisson.levels, smoke->eddies, smoke->noise, options.coat, carrier->flags);
    if (mac->anchors && (mac->dimensions == 2 || has_thin_obstacle(mac)))
        advect_near_solids(mac, QUANTITY_DYE, pass.retained, carrier->spare, *field);
    swap_buffers(field, &carrier->spare);
}

void detail_carrier_release(DetailCarrier *carrier, Compute *compute)
{
    compute_release(compute, &carrier->spare);
    compute_release(compute, &carrier->flags);
}
