#include "sim/lbm/fields.h"

#include <stdlib.h>

#include "core/base/numbers.h"
#include "core/compute/grid.h"
#include "core/compute/merge.h"
#include "kernels/sim/lbm/row_sums.h"
#include "sim/lbm/decomposition.h"
#include "sim/lbm/moving_boundaries.h"
#include "sim/lbm/parameters.h"
#include "sim/lbm/tile_report.h"
#include "sim/spray/host_copy.h"

static const char source[] = "kernels/sim/lbm/fields.cl";

cl_mem lbm_read_block(LbmSolver *lbm, BlockContent content, const int low[3], const int cells[3])
{
    const size_t bytes = sizeof(float[4]) * (size_t)cells[0] * (size_t)cells[1] * (size_t)cells[2];
    if (bytes > lbm->window_bytes || bytes < lbm->window_bytes / 2) {
        compute_release(lbm->compute, &lbm->window);
        lbm->window = compute_raw_buffer(lbm->compute, lbm->window_bytes = bytes);
    }
    compute_clear(lbm->compute, lbm->window);
    if (lbm->tiles.levels > 1 || content == BLOCK_APPEARANCE) halo_refresh_all(&lbm->tiles);
    const double unit = lbm_speed_unit(lbm);
    Block window = {(int)content,
                    {low[0], low[1], low[2]},
                    {cells[0], cells[1], cells[2]},
                    (float)unit,
                    (float)(lbm->scene->water.density * unit * unit / 3),
                    lbm_lattice_gravity(lbm, 0)};
    TILES_LAUNCH(&lbm->tiles, lbm_program(lbm, source), "read_block", lbm->window, window);
    for (int level = 1; level < lbm->tiles.levels; level++) {
        window.gravity = lbm_lattice_gravity(lbm, level);
        TILES_LAUNCH_CLASS(&lbm->tiles, level, lbm_program(lbm, source), "read_coarse_block", lbm->window, window,
                           lbm_domain(lbm));
    }
    merge_buffer(lbm->tiles.communicator, lbm->compute, lbm->window, bytes, MERGE_BITS);
    return lbm->window;
}

/* Reads a few layers at a time, so that the device never holds a dense copy of the whole domain. */
static bool read_channels(LbmSolver *lbm, BlockContent content, int first, int first_layer, Field *field, Error *error)
{
    const size_t in_layer = (size_t)field->cells[0] * (size_t)field->cells[1];
    const int layers = (int)clamp(1e6 / (double)in_layer, 1, field->cells[2]);
    float *to = field->values;
    for (int z = 0; z < field->cells[2]; z += layers) {
        const int cells[3] = {field->cells[0], field->cells[1], min_int(layers, field->cells[2] - z)};
        cl_mem window = lbm_read_block(lbm, content, (const int[3]){0, 0, first_layer + z}, cells);
        const float(*from)[4] = compute_map(lbm->compute, window);
        for (size_t cell = 0; from && cell < in_layer * (size_t)cells[2]; cell++)
            for (int channel = 0; channel < field->channels; channel++) *to++ = from[cell][first + channel];
        compute_unmap(lbm->compute, window, from);
    }
    compute_release(lbm->compute, &lbm->window);
    lbm->window_bytes = 0;
    return compute_check(lbm->compute, error);
}

static bool read_solid(LbmSolver *lbm, Field *field, Error *error)
{
    const size_t bytes = field_cell_count(field) * sizeof(float);
    if (!lbm->scene->obstacles.count) return true;
    if (!compute_fits(lbm->compute, (double)bytes, (double)bytes, "the field of solids", error)) return false;
    cl_mem solid = compute_raw_buffer(lbm->compute, bytes);
    const Extent cells = {field->cells[0], field->cells[1], field->cells[2]};
    LAUNCH(lbm_program(lbm, "kernels/sim/lbm/initialise.cl"), "mark_obstacles", cells, solid, cells.x,
           (float)lbm->cell_size, lbm->shapes->store, lbm->scene->obstacles.count);
    compute_read(lbm->compute, solid, 0, bytes, field->values);
    compute_release(lbm->compute, &solid);
    return compute_check(lbm->compute, error);
}

bool lbm_read_field(LbmSolver *lbm, FieldName name, Field *field, Error *error)
{
    return lbm_read_layers(lbm, name, 0, lbm->cells[2], field, error);
}

bool lbm_read_layers(LbmSolver *lbm, FieldName name, int first, int count, Field *field, Error *error)
{
    static const double most_cells = 1 << 28;
    if (name == FIELD_TEMPERATURE || name == FIELD_FUEL)
        return REFUSE(error, "water has no field \"%s\"", field_name(name));
    *field = (Field){lbm->dimensions, {lbm->cells[0], lbm->cells[1], count}, 1, NULL};
    field->channels = name == FIELD_VELOCITY ? lbm->dimensions : name == FIELD_DYE ? 3 : 1;
    if ((double)field->cells[0] * field->cells[1] * field->cells[2] > most_cells)
        return REFUSE(error,
                      "a field holds the whole domain, which may have at most %.0f cells for that; give --fields none",
                      most_cells);
    if (!field_allocate(field, error)) return false;
    const bool is_flow = name == FIELD_VELOCITY || name == FIELD_PRESSURE;
    if (name == FIELD_SOLID
            ? read_solid(lbm, field, error)
            : read_channels(lbm, is_flow ? BLOCK_FLOW : BLOCK_DYE, field->channels == 1 ? 3 : 0, first, field, error))
        return true;
    free(field->values);
    field->values = NULL;
    return false;
}

void lbm_read_columns(LbmSolver *lbm, cl_mem columns, double unit_speed)
{
    compute_clear(lbm->compute, columns);
    TILES_LAUNCH(&lbm->tiles, lbm_program(lbm, "kernels/sim/lbm/columns.cl"), "read_columns", columns, lbm->cells[0],
                 lbm->cells[2], (float)(lbm_speed_unit(lbm) / unit_speed));
}

static void add_tallies(LbmSolver *lbm, LbmTotals *totals)
{
    double sums[TOTALS];
    tile_report_totals(&lbm->tiles, sums);
    totals->liquid_updates += (int64_t)sums[TALLY_UPDATES];
    totals->clamped += (int64_t)sums[TALLY_CLAMPED];
    totals->mass_entered += sums[TALLY_ENTERED] * lbm_cell_mass(lbm) / TALLY_UNIT;
    totals->mass_left += sums[TALLY_LEFT] * lbm_cell_mass(lbm) / TALLY_UNIT;
}

LbmTotals lbm_totals(LbmSolver *lbm)
{
    LbmTotals totals = {.mass_entered = lbm->mass_entered,
                        .mass_left = lbm->mass_left,
                        .liquid_updates = lbm->liquid_updates,
                        .clamped = lbm->clamped};
    const size_t tile_rows = (size_t)lbm->tiles.shape[1] * (size_t)lbm->tiles.shape[2];
    const size_t row_count = (size_t)lbm->tiles.starts[MOST_LEVELS] * tile_rows;
    add_tallies(lbm, &totals);
    totals.mass_left += spray_mass_left(&lbm->spray);
    const BalanceParts balances = moving_boundaries_mass(lbm);
    totals.mass_held = balances.held;
    totals.mass_trapped = balances.trapped;
    totals.mass_flying = spray_mass(spray_points(&lbm->spray, lbm->scene, lbm->time, false), lbm->compute);
    totals.volume = totals.mass_flying / lbm->scene->water.density;
    totals.mass = balances.cut + balances.held + balances.trapped + totals.mass_flying;
    if (row_count == 0) return totals;
    double cells = 0, held = 0, fill = 0;
    cl_mem buffer = compute_buffer(lbm->compute, row_count * sizeof(RowSums));
    for (int level = 0; level < lbm->tiles.levels; level++)
        TILES_LAUNCH_CLASS(&lbm->tiles, level, lbm_program(lbm, source), "sum_rows", buffer,
                           lbm_lattice_gravity(lbm, level));
    merge_buffer(lbm->tiles.communicator, lbm->compute, buffer, row_count * sizeof(RowSums), MERGE_BITS);
    const RowSums *rows = compute_map(lbm->compute, buffer);
    for (size_t row = 0; rows && row < row_count; row++) {
        const double size = 1 << lbm->dimensions * lbm->tiles.list[row / tile_rows].level;
        cells += size * ((double)rows[row].liquid + rows[row].rest);
        held += size * rows[row].held;
        fill += size * rows[row].fill;
        totals.max_speed = fmax(totals.max_speed, rows[row].fastest);
    }
    compute_unmap(lbm->compute, buffer, rows);
    compute_release(lbm->compute, &buffer);

    const double cell_volume = pow(lbm->cell_size, lbm->dimensions),
                 cell_mass = cell_volume * lbm->scene->water.density;
    totals.mass += cells * cell_mass;
    totals.mass_held += held * cell_mass;
    totals.volume += fill * cell_volume + balances.cut / lbm->scene->water.density;
    totals.max_speed = isfinite(totals.mass) ? sqrt(totals.max_speed) * lbm_speed_unit(lbm) : NAN;
    return totals;
}

void lbm_flag_faults(LbmSolver *lbm, cl_mem faults)
{
    for (int level = 0; level < lbm->tiles.levels; level++)
        TILES_LAUNCH_CLASS(&lbm->tiles, level, lbm_program(lbm, source), "flag_non_finite", faults);
}
