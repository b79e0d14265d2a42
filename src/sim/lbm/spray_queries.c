/* What the spray asks of the liquid, as kernels/sim/lbm/spray.h lays it out. Particles crowd at the surface, so there
 * is one query for each cell that holds any. */
#include <stdlib.h>

#include "sim/lbm/spray.h"

enum { TILE_CELLS = TILE_X * TILE_ROW_COUNT };

/* The cells of one row of a tile that hold particles. */
typedef struct {
    unsigned cells; /* a bit for each */
    int first_query;
} OccupiedRow;

static bool number_tiles(Spray *spray, const Tiles *tiles, Error *error)
{
    tile_map_clear(&spray->numbers);
    for (int i = 0; i < tiles->count; i++)
        if (!tile_map_put(&spray->numbers, tiles_key_of(tiles, &tiles->list[i], TILE_SELF), i, error)) return false;
    return true;
}

/* Gives each particle's cell, counted through the list of tiles, or -1. */
static void locate_particles(LbmSolver *lbm, int *cells, OccupiedRow *rows)
{
    Spray *spray = &lbm->spray;
    for (int i = 0; i < spray->count; i++) {
        SprayParticle *particle = &spray->particles[i];
        TileKey key;
        int cell = 0;
        const bool is_within = particle->life > 0 && spray_locate(lbm, particle->position, &key, &cell);
        const int tile = is_within ? tile_map_get(&spray->numbers, key) : -1;
        cells[i] = tile < 0 ? -1 : tile * TILE_CELLS + cell;
        if (tile >= 0) rows[cells[i] / TILE_X].cells |= 1U << cell % TILE_X;
        if (tile < 0 && particle->mass == 0) particle->life = 0;
    }
}

/* Fills in `starts` and the queries that follow it. */
static void list_cells(OccupiedRow *rows, int tile_count, int *starts)
{
    int *queries = starts + tile_count + 1, count = 0;
    for (int row = 0; row < tile_count * TILE_ROW_COUNT; row++) {
        if (row % TILE_ROW_COUNT == 0) starts[row / TILE_ROW_COUNT] = count;
        rows[row].first_query = count;
        for (unsigned cells = rows[row].cells; cells; cells &= cells - 1)
            queries[count++] = row % TILE_ROW_COUNT * TILE_X + __builtin_ctz(cells);
    }
    starts[tile_count] = count;
}

/* Turns each particle's cell into its query, and adds up the drops of each cell. Returns how many cells have drops. */
static int assign_queries(const LbmSolver *lbm, const OccupiedRow *rows, int *query_of, unsigned *queries,
                          SprayDrops *drops)
{
    const Spray *spray = &lbm->spray;
    const double per_mass = 1 / lbm_cell_mass(lbm);
    unsigned count = 0;
    for (int i = 0; i < spray->count; i++) {
        if (query_of[i] < 0) continue;
        const OccupiedRow row = rows[query_of[i] / TILE_X];
        query_of[i] = row.first_query + __builtin_popcount(row.cells & ((1U << query_of[i] % TILE_X) - 1));
        const SprayParticle *particle = &spray->particles[i];
        if (particle->mass == 0) continue;
        unsigned *query = &queries[query_of[i]];
        if (*query >> QUERY_CELL_BITS == 0) *query |= ++count << QUERY_CELL_BITS;
        SprayDrops *sum = &drops[(*query >> QUERY_CELL_BITS) - 1];
        *(particle->rests ? &sum->resting : &sum->flying) += (float)(particle->mass * per_mass);
    }
    return (int)count;
}

bool spray_upload_queries(LbmSolver *lbm, Error *error)
{
    Spray *spray = &lbm->spray;
    SprayExchange *exchange = &spray->exchange;
    const int tile_count = lbm->tiles.count;
    const size_t most = (size_t)spray->count + 1;
    int *query_of = malloc(most * sizeof *query_of);
    OccupiedRow *rows = calloc((size_t)tile_count * TILE_ROW_COUNT + 1, sizeof *rows);
    int *starts = calloc((size_t)tile_count * sizeof(int) + most * (sizeof(int) + sizeof(SprayDrops)), 1);
    const bool good = query_of && rows && starts ? number_tiles(spray, &lbm->tiles, error) : OUT_OF_MEMORY(error);
    if (good) {
        locate_particles(lbm, query_of, rows);
        list_cells(rows, tile_count, starts);
        exchange->query_count = starts[tile_count];
        unsigned *queries = (unsigned *)starts + tile_count + 1;
        SprayDrops *drops = (SprayDrops *)(queries + exchange->query_count);
        drops += assign_queries(lbm, rows, query_of, queries, drops);
        scratch_buffer_write(&spray->queries, lbm->compute, (size_t)((char *)drops - (char *)starts), starts);
        exchange->query_of = query_of;
    } else {
        free(query_of);
    }
    free(rows);
    free(starts);
    return good;
}
