#include "sim/lbm/spray.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "sim/lbm/decomposition.h"
#include "sim/lbm/parameters.h"

/* Particles from an interface cell in the time sqrt(Δx / g), when its squared eddy speed is g Δx above the
 * threshold. */
static const double drop_rate = 0.25, foam_rate = 0.6;
static const float dry_fading = 8; /* how much faster foam fades where the liquid has left it */

enum { SPARE_EMISSIONS = 128 }; /* that a read has room for, beyond twice the usual count */

static float random_unit(uint32_t *rng_seed)
{
    return hash_unit(*rng_seed = hash_mix(*rng_seed + 0x9e3779b9U));
}

static bool add_particle(Spray *spray, SprayParticle particle, Error *error)
{
    if (spray->count == spray->room) {
        SprayParticle *grown = realloc(spray->particles, (size_t)(2 * spray->room + 256) * sizeof *grown);
        if (!grown) return OUT_OF_MEMORY(error);
        spray->particles = grown;
        spray->room = 2 * spray->room + 256;
    }
    spray->particles[spray->count++] = particle;
    return true;
}

/* `spray.count` stops the emission, and removes nothing. Drops and foam may each take three quarters of it. */
static bool has_room(const LbmSolver *lbm, bool for_drops)
{
    const Spray *spray = &lbm->spray;
    const int most = lbm->scene->spray.count, own = for_drops ? spray->drop_count : spray->count - spray->drop_count;
    return spray->count < most && 4.0 * own < 3.0 * most;
}

/* Returns the volume of a sphere of radius 1; in 2D, the area of a disc. */
static double ball_volume(const LbmSolver *lbm)
{
    return lbm->dimensions == 3 ? 4 * M_PI / 3 : M_PI;
}

static SprayParameters spray_parameters(const LbmSolver *lbm, int stamp)
{
    const Scene *scene = lbm->scene;
    const double gravity = vector_length(scene->domain.gravity.at);
    const double unit = (gravity > 0 ? gravity : 9.81) * lbm->time_step / lbm_speed_unit(lbm);
    const double falls = TILE_UPDATE_INTERVAL * sqrt(unit);
    return (SprayParameters){(float)(has_room(lbm, true) * scene->spray.drops * drop_rate * falls),
                             (float)(has_room(lbm, false) * scene->spray.foam * foam_rate * falls),
                             (float)(scene->spray.calm * scene->spray.calm * unit),
                             (float)unit,
                             (float)(ball_volume(lbm) * pow(scene->spray.size, lbm->dimensions)),
                             lbm_parameters(lbm).down,
                             stamp,
                             hash_pair((uint32_t)scene->domain.seed, (uint32_t)lbm->steps)};
}

static size_t bytes_before_emissions(const SprayExchange *exchange)
{
    return sizeof(SprayResults) + (size_t)exchange->query_count * sizeof(SprayAnswer);
}

static bool begin_exchange(LbmSolver *lbm, int stamp, Error *error)
{
    Spray *spray = &lbm->spray;
    SprayExchange *exchange = &spray->exchange;
    Tiles *tiles = &lbm->tiles;
    Compute *compute = lbm->compute;
    ASSERT(!exchange->query_of && tiles->idle.closing_count == 0);
    if (!spray_upload_queries(lbm, error)) return false;
    const SpraySettings *settings = &lbm->scene->spray;
    exchange->parameters = spray_parameters(lbm, stamp);
    exchange->speed_unit = (float)lbm_speed_unit(lbm);
    exchange->foam_chance = has_room(lbm, false) ? (float)settings->foam : 0;
    exchange->dry_fading = dry_fading * TILE_UPDATE_INTERVAL * (float)(lbm->time_step / settings->lifetime);

    const int rows = tiles->count * TILE_ROW_COUNT;
    const size_t head = bytes_before_emissions(exchange);
    cl_mem results = scratch_buffer_reserve(&spray->results, compute, head + (size_t)rows * sizeof(SprayEmission));
    /* Ranks merge their answers, so each must leave zeros for the others' tiles. */
    if (tiles->communicator)
        compute_clear(compute, results);
    else
        compute_write(compute, results, 0, sizeof(SprayResults), &(SprayResults){0});
    const uint32_t flows = planes_from(tiles->layout.moments + 1, lbm->dimensions);
    HALO_LAUNCH(tiles, 0, flows, lbm_program(lbm, "kernels/sim/lbm/spray.cl"), "exchange_spray", exchange->parameters,
                tiles->count, spray->queries.buffer, results);
    exchange->emissions_read = min_int(rows, 2 * spray->usual_emissions + SPARE_EMISSIONS);
    readback_start(&exchange->readback, compute, results,
                   head + (size_t)exchange->emissions_read * sizeof(SprayEmission));
    return true;
}

/* Puts foam on the surface, with the liquid's velocity. A little jitter keeps it from gathering on the cells' faces. */
static void follow_surface(const LbmSolver *lbm, SprayParticle *foam, SprayAnswer answer, uint32_t *rng_seed)
{
    const SprayExchange *exchange = &lbm->spray.exchange;
    if (!(answer.surface & HAS_SURFACE)) {
        foam->life -= exchange->dry_fading;
        return;
    }
    vec3 velocity = {answer.velocity[0], answer.velocity[1], answer.velocity[2]};
    const float wander = glm_vec3_norm(velocity), unit = exchange->speed_unit / VELOCITY_SCALE;
    for (int axis = 0; axis < 3 && axis < lbm->dimensions; axis++)
        foam->velocity[axis] = unit * (velocity[axis] + wander * (random_unit(rng_seed) - 0.5F));
    const int down = exchange->parameters.down;
    if (down < 0) return;
    const float cell = (float)lbm->cell_size, surface = (float)(answer.surface >> ANSWER_FLAG_BITS) / HEIGHT_SCALE - 1;
    float *height = &foam->position[down / 2];
    *height = cell * (floorf(*height / cell) + (down % 2 ? 1 - surface : surface));
}

/* A drop that has landed turns into foam, or ends. */
static void apply_answers(LbmSolver *lbm, const SprayAnswer *answers)
{
    Spray *spray = &lbm->spray;
    const SprayExchange *exchange = &spray->exchange;
    uint32_t rng_seed = exchange->parameters.rng_seed;
    for (int i = 0; i < spray->count; i++) {
        if (exchange->query_of[i] < 0) continue;
        SprayParticle *particle = &spray->particles[i];
        const SprayAnswer answer = answers[exchange->query_of[i]];
        if (particle->mass > 0) {
            if (!(answer.surface & (particle->rests ? RESTING_DROPS_LAND : FLYING_DROPS_LAND))) continue;
            const bool foams = (answer.surface & HAS_SURFACE) && random_unit(&rng_seed) < exchange->foam_chance;
            particle->life = foams ? 0.5F + 0.5F * random_unit(&rng_seed) : 0;
            particle->mass = 0;
        }
        follow_surface(lbm, particle, answer, &rng_seed);
    }
}

static bool add_emission(LbmSolver *lbm, const SprayEmission *emission, uint32_t *rng_seed, Error *error)
{
    const float size = (float)lbm->cell_size, unit = lbm->spray.exchange.speed_unit;
    const float radius = size * (float)pow(emission->drop_mass / ball_volume(lbm), 1.0 / lbm->dimensions);
    const float mass = (float)(emission->drop_mass * lbm_cell_mass(lbm));
    for (int k = 0; k < emission->drops + emission->foam; k++) {
        const float flies = k < emission->drops ? 1 : 0, kick = flies * emission->eddy_speed;
        SprayParticle particle = {
            .mass = flies * mass, .radius = radius, .life = 1 - (1 - flies) * 0.6F * random_unit(rng_seed)};
        glm_vec3_copy((float *)emission->dye, particle.dye);
        for (int axis = 0; axis < min_int(lbm->dimensions, 3); axis++) {
            particle.position[axis] =
                size * ((float)emission->cell[axis] + random_unit(rng_seed) + 0.5F * flies * emission->outward[axis]);
            particle.velocity[axis] =
                unit * (emission->velocity[axis] + kick * (emission->outward[axis] + random_unit(rng_seed) - 0.5F));
        }
        if (!add_particle(&lbm->spray, particle, error)) return false;
    }
    return true;
}

static int by_row(const void *first, const void *second)
{
    return ((const SprayEmission *)first)->row - ((const SprayEmission *)second)->row;
}

/* Copies this rank's emissions. A burst beyond what the read had room for costs a wait, and changes no result. */
static void copy_emissions(LbmSolver *lbm, const char *results, int count, SprayEmission *to)
{
    Spray *spray = &lbm->spray;
    const size_t head = bytes_before_emissions(&spray->exchange);
    const size_t read = (size_t)min_int(count, spray->exchange.emissions_read);
    memcpy(to, results + head, read * sizeof *to);
    compute_read(lbm->compute, spray->results.buffer, head + read * sizeof *to, (count - read) * sizeof *to, to + read);
    spray->usual_emissions = max_int(count, spray->usual_emissions * 7 / 8);
}

/* Every rank holds all particles, so the ranks' emissions are gathered and added in the order of their rows. */
static bool add_all_emissions(LbmSolver *lbm, const SprayResults *results, Error *error)
{
    Communicator *communicator = lbm->tiles.communicator;
    double counts[MOST_RANKS];
    communicator_gather(communicator, results->emission_count, counts);
    size_t first = 0, count = 0;
    for (int rank = 0; rank < (communicator ? communicator->size : 1); count += (size_t)counts[rank++])
        if (communicator && rank == communicator->rank) first = count;
    SprayEmission *emissions = calloc(count + 1, sizeof *emissions);
    if (!emissions) return OUT_OF_MEMORY(error);
    copy_emissions(lbm, (const char *)results, results->emission_count, emissions + first);
    communicator_merge(communicator, emissions, count * sizeof *emissions, MERGE_BITS);
    qsort(emissions, count, sizeof *emissions, by_row);
    uint32_t rng_seed = ~lbm->spray.exchange.parameters.rng_seed;
    bool good = true;
    for (size_t i = 0; good && i < count; i++) good = add_emission(lbm, &emissions[i], &rng_seed, error);
    free(emissions);
    return good;
}

static bool take_results(LbmSolver *lbm, const SprayResults *results, Error *error)
{
    const size_t bytes = (size_t)lbm->spray.exchange.query_count * sizeof(SprayAnswer);
    SprayAnswer *answers = malloc(bytes + sizeof *answers);
    if (!answers) return OUT_OF_MEMORY(error);
    communicator_merge(lbm->tiles.communicator, memcpy(answers, results + 1, bytes), bytes, MERGE_BITS);
    apply_answers(lbm, answers);
    free(answers);
    return add_all_emissions(lbm, results, error);
}

static void remove_dead(Spray *spray)
{
    int kept = spray->drop_count = 0;
    for (int i = 0; i < spray->count; i++) {
        if (spray->particles[i].life <= 0) continue;
        spray->drop_count += spray->particles[i].mass > 0;
        spray->particles[kept++] = spray->particles[i];
    }
    spray->count = kept;
}

void spray_settle(LbmSolver *lbm)
{
    SprayExchange *exchange = &lbm->spray.exchange;
    if (!exchange->query_of) return;
    const SprayResults *results = readback_peek(&exchange->readback);
    Error error;
    if (results && !take_results(lbm, results, &error))
        compute_note(lbm->compute, CL_OUT_OF_HOST_MEMORY, "adding spray");
    readback_discard(&exchange->readback);
    free(exchange->query_of);
    exchange->query_of = NULL;
    remove_dead(&lbm->spray);
}

bool spray_step(LbmSolver *lbm, int stamp, Error *error)
{
    const SpraySettings *settings = &lbm->scene->spray;
    const int phase = (int)(lbm->steps % TILE_UPDATE_INTERVAL);
    if (phase == REPORT_LAG && lbm->spray.exchange.query_of) {
        compute_stage(lbm->compute, "spray");
        spray_settle(lbm);
    }
    if (phase != 0 || (!lbm->spray.count && settings->drops == 0 && settings->foam == 0)) return true;
    compute_stage(lbm->compute, "spray");
    spray_advance(lbm);
    remove_dead(&lbm->spray);
    return begin_exchange(lbm, stamp, error);
}

double spray_mass(const Spray *spray)
{
    double mass = 0;
    for (int i = 0; i < spray->count; i++) mass += spray->particles[i].mass;
    return mass;
}

void spray_release(Spray *spray, Compute *compute)
{
    free(spray->particles);
    tile_map_free(&spray->numbers);
    scratch_buffer_release(&spray->queries, compute);
    scratch_buffer_release(&spray->results, compute);
    readback_cancel(&spray->exchange.readback);
    free(spray->exchange.query_of);
    *spray = (Spray){0};
}
