/* The moments are encoded as in kernels/sim/lbm/lattice.cl. The non-equilibrium stress is not copied; a step or two
 * rebuilds it. */
#include "sim/lbm/host_cells.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "sim/lbm/parameters.h"

_Static_assert(TILE_HOST_CELLS == TILE_X * TILE_Y(2) * TILE_Z(2), "tiles are as large in 2D as in 3D");

static void decode(const HostCells *host_cells, const float *own, HostCell *host_cell)
{
    const TileLayout *layout = &host_cells->lbm->tiles.layout;
    const int dimensions = host_cells->lbm->dimensions;
    uint32_t state;
    memcpy(&state, own + PLANE_STATE * TILE_X, sizeof state);
    host_cell->is_open = state & CELL_WET || !(state & (CELL_SOLID | GAS_DRAINS));
    if (!(state & CELL_WET)) return;
    state &= ~(uint32_t)CELL_FLAGS;
    memcpy(&host_cell->fill, &state, sizeof state);

    const float *moments = own + layout->moments * TILE_X;
    float delta_rho = 36 * moments[0];
    for (int axis = 0; axis < dimensions; axis++) delta_rho += 12 * moments[(1 + dimensions + axis) * TILE_X];
    host_cell->values[VALUE_DELTA_RHO] = delta_rho;
    for (int axis = 0; axis < dimensions; axis++)
        host_cell->values[VALUE_VELOCITY + axis] =
            12 * moments[(1 + axis) * TILE_X] / fmaxf(1 + delta_rho, 0.25F) - 0.5F * host_cells->gravity[axis];
    for (int k = 0; k < 3 && layout->colour; k++) host_cell->values[VALUE_DYE + k] = own[(layout->colour + k) * TILE_X];
}

static void encode_moments(const HostCells *host_cells, const HostCell *host_cell, float *moments)
{
    const int dimensions = host_cells->lbm->dimensions == 3 ? 3 : 2, shears = dimensions == 3 ? 3 : 1;
    const float delta_rho = host_cell->values[VALUE_DELTA_RHO];
    float velocity[3], trace = 0;
    for (int axis = 0; axis < 3; axis++)
        velocity[axis] = host_cell->values[VALUE_VELOCITY + axis] + 0.5F * host_cells->gravity[axis];
    for (int axis = 0; axis < dimensions; axis++) {
        const float momentum = (1 + delta_rho) * velocity[axis];
        moments[(1 + axis) * TILE_X] = momentum / 12;
        trace += moments[(1 + dimensions + axis) * TILE_X] = momentum * velocity[axis] / 8;
        if (axis < shears) moments[(1 + 2 * dimensions + axis) * TILE_X] = momentum * velocity[(axis + 1) % 3] / 4;
    }
    moments[0] = (delta_rho - 12 * trace) / 36;
}

static void encode(const HostCells *host_cells, float *own, const HostCell *host_cell)
{
    if (host_cell->fill <= 0) return;
    const TileLayout *layout = &host_cells->lbm->tiles.layout;
    uint32_t state;
    memcpy(&state, &host_cell->fill, sizeof state);
    state = (state & ~(uint32_t)CELL_FLAGS) | CELL_INTERFACE;
    memcpy(own + PLANE_STATE * TILE_X, &state, sizeof state);
    memcpy(own + PLANE_PENDING * TILE_X, &state, sizeof state);
    own[PLANE_MASS * TILE_X] = host_cell->fill * (1 + host_cell->values[VALUE_DELTA_RHO]);
    encode_moments(host_cells, host_cell, own + layout->moments * TILE_X);
    encode_moments(host_cells, host_cell, own + layout->next_moments * TILE_X);
    for (int k = 0; k < 3 && layout->colour; k++) own[(layout->colour + k) * TILE_X] = host_cell->values[VALUE_DYE + k];
}

/* Returns a tile's index in this chunk, or -1 if it lies in another. */
static int index_in(const Tile *tile, int chunk)
{
    return tile->near[TILE_SELF] >> SLOT_BITS == chunk ? tile->near[TILE_SELF] & ((1 << SLOT_BITS) - 1) : -1;
}

static bool transfer_chunk(const HostCells *host_cells, int chunk, bool writes, Error *error)
{
    const Tiles *tiles = &host_cells->lbm->tiles;
    int slots = 0;
    for (int i = 0; i < tiles->count; i++) slots = max_int(slots, index_in(&tiles->list[i], chunk) + 1);
    if (slots == 0) return true;
    const size_t bytes = (size_t)slots * tiles->pool.tile_bytes;
    float *floats = malloc(bytes);
    if (!floats) return OUT_OF_MEMORY(error);
    compute_read(tiles->compute, tiles->pool.chunks[chunk], 0, bytes, floats);
    const bool good = compute_check(tiles->compute, error);
    for (int i = 0; good && i < tiles->count; i++) {
        const ptrdiff_t index_in_chunk = index_in(&tiles->list[i], chunk);
        for (int cell = 0; index_in_chunk >= 0 && cell < TILE_HOST_CELLS; cell++) {
            float *own = floats + index_in_chunk * tiles->layout.tile_floats + TILE_HEADER +
                         cell / TILE_X * tiles->layout.row_floats + cell % TILE_X;
            if (writes)
                encode(host_cells, own, &host_cells->at[i * TILE_HOST_CELLS + cell]);
            else
                decode(host_cells, own, &host_cells->at[i * TILE_HOST_CELLS + cell]);
        }
    }
    if (writes) compute_write(tiles->compute, tiles->pool.chunks[chunk], 0, bytes, floats);
    free(floats);
    return compute_check(tiles->compute, error);
}

static bool transfer(const HostCells *host_cells, bool writes, Error *error)
{
    for (int chunk = 0; chunk < host_cells->lbm->tiles.pool.chunk_count; chunk++)
        if (!transfer_chunk(host_cells, chunk, writes, error)) return false;
    return true;
}

bool host_cells_read(HostCells *host_cells, const LbmSolver *lbm, Error *error)
{
    ASSERT(lbm->tiles.starts[MOST_LEVELS] == lbm->tiles.count);
    const Tiles *tiles = &lbm->tiles;
    *host_cells = (HostCells){lbm, .count = tiles->count * TILE_HOST_CELLS, .last_key.level = -1};
    const LbmParameters parameters = lbm_parameters(lbm);
    memcpy(host_cells->gravity, parameters.gravity, sizeof parameters.gravity);
    if (!(host_cells->at = calloc((size_t)host_cells->count + 1, sizeof *host_cells->at))) return OUT_OF_MEMORY(error);
    for (int i = 0; i < tiles->count; i++)
        if (!tile_map_put(&host_cells->numbers, tiles_key_of(tiles, &tiles->list[i], TILE_SELF), i, error))
            return false;
    return transfer(host_cells, false, error);
}

bool host_cells_write(const HostCells *host_cells, Error *error)
{
    return transfer(host_cells, true, error);
}

void host_cells_free(HostCells *host_cells)
{
    free(host_cells->at);
    tile_map_free(&host_cells->numbers);
}

void host_cells_coordinates(const HostCells *host_cells, int index, int cell[3])
{
    const Tiles *tiles = &host_cells->lbm->tiles;
    const int *corner = tiles->list[index / TILE_HOST_CELLS].corner, row = index % TILE_HOST_CELLS / TILE_X;
    cell[0] = corner[0] + index % TILE_X;
    cell[1] = corner[1] + (row & (tiles->shape[1] - 1));
    cell[2] = corner[2] + (row >> __builtin_ctz((unsigned)tiles->shape[1]));
}

int host_cells_find(HostCells *host_cells, const int cell[3])
{
    /* A tile's sides are powers of two, and division would take most of the time here. */
    const int *sides = host_cells->lbm->tiles.shape;
    TileKey key = {.level = 0};
    int within = 0;
    for (int axis = 2; axis >= 0; axis--) {
        key.at[axis] = cell[axis] >> __builtin_ctz((unsigned)sides[axis]);
        within = within * sides[axis] + (cell[axis] & (sides[axis] - 1));
    }
    if (memcmp(&key, &host_cells->last_key, sizeof key) != 0)
        host_cells->last_number = tile_map_get(&host_cells->numbers, host_cells->last_key = key);
    return host_cells->last_number < 0 ? -1 : host_cells->last_number * TILE_HOST_CELLS + within;
}

const HostCell *host_cells_beside(HostCells *host_cells, int index, int face)
{
    int cell[3];
    host_cells_coordinates(host_cells, index, cell);
    cell[face / 2] += face % 2 ? 1 : -1;
    const int found = host_cells_find(host_cells, cell);
    return found >= 0 && host_cells->at[found].is_open ? &host_cells->at[found] : NULL;
}
