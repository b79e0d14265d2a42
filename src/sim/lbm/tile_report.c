#include "sim/lbm/tile_report.h"

#include "core/base/assert.h"
#include "core/compute/merge.h"
#include "sim/lbm/idle_tiles.h"
#include "sim/lbm/parameters.h"
#include "sim/lbm/tile_upload.h"

static const char source[] = "kernels/sim/lbm/tile_update.cl";

/* The measures stay in the tallies until the report ends, so this can be repeated after a checkpoint. */
static bool send_measures(LbmSolver *lbm, Error *error)
{
    Tiles *tiles = &lbm->tiles;
    TileReport *report = &tiles->report;
    const int count = tiles->starts[MOST_LEVELS];
    report->is_pending = true;
    if (count == 0) return true;
    const size_t bytes = (size_t)count * sizeof(TileMeasure);
    cl_mem measures = scratch_buffer_reserve(&report->measures, lbm->compute, bytes);
    TILE_LIST_LAUNCH(tiles, "gather_measures", count, measures, tiles->tallies, count);
    merge_buffer(tiles->communicator, lbm->compute, measures, bytes, MERGE_BITS);
    readback_start(&report->readback, lbm->compute, measures, bytes);
    return idle_tiles_close(lbm, measures, error);
}

bool tile_report_start(LbmSolver *lbm, Error *error)
{
    Tiles *tiles = &lbm->tiles;
    ASSERT(!tiles->report.is_pending);
    const Triple pull = lbm_lattice_gravity(lbm, 0);
    const double gravity = hypotf(hypotf(pull.at[0], pull.at[1]), pull.at[2]);
    for (int level = 0; level < tiles->levels; level++)
        TILES_LAUNCH_CLASS(tiles, level, lbm_program(lbm, source), "measure_tiles", (float)REPORT_HORIZON,
                           (float)REPORT_LAG, (int)lbm->shapes->any_moves, (float)(1 / fmax(3 * gravity, 1e-20)));
    if (tiles->levels > 1) TILES_LAUNCH(tiles, lbm_program(lbm, source), "flag_refinement", lbm_domain(lbm));
    return send_measures(lbm, error);
}

const TileMeasure *tile_report_read(Tiles *tiles)
{
    ASSERT(tiles->report.is_pending);
    return readback_peek(&tiles->report.readback);
}

static cl_mem totals_of(Tiles *tiles)
{
    if (!tiles->report.totals)
        tiles->report.totals = compute_buffer(tiles->compute, sizeof(cl_long[TOTAL_STRIPES][TOTALS]));
    return tiles->report.totals;
}

static void drop_report(Tiles *tiles)
{
    tiles->report.is_pending = false;
    readback_discard(&tiles->report.readback);
    idle_tiles_open(tiles);
}

void tile_report_end(Tiles *tiles)
{
    drop_report(tiles);
    TILE_LIST_LAUNCH(tiles, "total_tallies", TOTAL_STRIPES, totals_of(tiles), tiles->tallies,
                     tiles->starts[TILE_CLASSES]);
}

/* All sums are whole numbers, so they do not depend on the order. */
static void read_totals(Tiles *tiles, double sums[TOTALS])
{
    cl_long stripes[TOTAL_STRIPES][TOTALS] = {0};
    if (tiles->report.totals) compute_read(tiles->compute, tiles->report.totals, 0, sizeof stripes, stripes);
    for (int k = 0; k < TOTALS; k++) {
        sums[k] = 0;
        for (int stripe = 0; stripe < TOTAL_STRIPES; stripe++) sums[k] += (double)stripes[stripe][k];
    }
}

void tile_report_totals(Tiles *tiles, double sums[TOTALS])
{
    read_totals(tiles, sums);
    const int(*tallies)[TALLIES] = tiles->starts[MOST_LEVELS] ? compute_map(tiles->compute, tiles->tallies) : NULL;
    for (int i = 0; tallies && i < tiles->starts[MOST_LEVELS]; i++)
        for (int k = 0; k < TOTALS; k++) sums[k] += tallies[i][k];
    compute_unmap(tiles->compute, tiles->tallies, tallies);
    for (int k = 0; k < TOTALS; k++) sums[k] = communicator_sum(tiles->communicator, sums[k]);
}

void tile_report_forget(Tiles *tiles)
{
    drop_report(tiles);
    tile_map_clear(&tiles->idle.keys);
    compute_release(tiles->compute, &tiles->report.totals);
    if (tiles->tallies) compute_clear(tiles->compute, tiles->tallies);
}

/* After reading, the root rank holds the totals of all. */
static void serialize_totals(Tiles *tiles, Archive *archive)
{
    double sums[TOTALS] = {0};
    if (!archive_reads(archive)) read_totals(tiles, sums);
    for (int k = 0; k < TOTALS && !archive_reads(archive); k++)
        sums[k] = communicator_sum(tiles->communicator, sums[k]);
    archive_serialize(archive, "tally_totals", sums,
                      (archive_version(archive) < 4 ? TALLY_CLAMPED : TOTALS) * sizeof *sums);
    if (!archive_reads(archive)) return;
    cl_long stripe[TOTALS] = {0};
    for (int k = 0; k < TOTALS && archive_require(archive, fabs(sums[k]) < 0x1p62, "tally_totals"); k++)
        stripe[k] = (cl_long)sums[k];
    cl_mem totals = totals_of(tiles); /* on every rank, since those that have totals read them together */
    if (communicator_is_root(tiles->communicator)) compute_write(tiles->compute, totals, 0, sizeof stripe, stripe);
}

void tile_report_serialize(LbmSolver *lbm, Archive *archive)
{
    if (archive_version(archive) < 3) return;
    Tiles *tiles = &lbm->tiles;
    serialize_totals(tiles, archive);
    idle_tiles_serialize(tiles, archive);
    bool is_pending = tiles->report.is_pending;
    archive_serialize_flag(archive, "tiles_are_measured", &is_pending);
    archive_require(archive, !is_pending || lbm->steps > 0, "tiles_are_measured");
    Error error;
    if (archive_reads(archive) && archive_is_good(archive) && is_pending && !send_measures(lbm, &error))
        archive_fail(archive, &error);
}

void tile_report_warm_up(Tiles *tiles)
{
    cl_mem none = NULL;
    TILE_LIST_LAUNCH(tiles, "link_idle_tiles", 0, none, none, 0, none, 0);
    TILE_LIST_LAUNCH(tiles, "edit_tiles", 0, none, none, none, 0);
}
