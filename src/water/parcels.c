/* The moments are those of kernels/water/lattice.cl. Stress is left behind; a step or two rebuilds it. */
#include "water/parcels.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "water/setting.h"

_Static_assert(TILE_PARCELS == TILE_X * TILE_Y(2) * TILE_Z(2), "tiles are as large in 2D as in 3D");

static void decode(const Parcels *parcels, const float *own, Parcel *parcel)
{
    const Layout *layout = &parcels->water->tiles.layout;
    const int dimensions = parcels->water->dimensions;
    uint32_t state;
    memcpy(&state, own + PLANE_STATE * TILE_X, sizeof state);
    parcel->is_open = state & CELL_WET || !(state & (CELL_SOLID | GAS_DRAINS));
    if (!(state & CELL_WET)) return;
    state &= ~(uint32_t)CELL_FLAGS;
    memcpy(&parcel->fill, &state, sizeof state);

    const float *moments = own + layout->moments * TILE_X;
    float compression = 36 * moments[0];
    for (int axis = 0; axis < dimensions; axis++) compression += 12 * moments[(1 + dimensions + axis) * TILE_X];
    parcel->carried[CARRIED_COMPRESSION] = compression;
    for (int axis = 0; axis < dimensions; axis++)
        parcel->carried[CARRIED_VELOCITY + axis] = 12 * moments[(1 + axis) * TILE_X] / fmaxf(1 + compression, 0.25F) -
                                                   0.5F * parcels->gravity[axis] * parcel->fill;
    for (int k = 0; k < 3 && layout->colour; k++) parcel->carried[CARRIED_DYE + k] = own[(layout->colour + k) * TILE_X];
}

static void encode_moments(const Parcels *parcels, const Parcel *parcel, float *moments)
{
    const int dimensions = parcels->water->dimensions == 3 ? 3 : 2, shears = dimensions == 3 ? 3 : 1;
    const float compression = parcel->carried[CARRIED_COMPRESSION];
    float velocity[3], trace = 0;
    for (int axis = 0; axis < 3; axis++)
        velocity[axis] = parcel->carried[CARRIED_VELOCITY + axis] + 0.5F * parcels->gravity[axis] * parcel->fill;
    for (int axis = 0; axis < dimensions; axis++) {
        const float flow = (1 + compression) * velocity[axis];
        moments[(1 + axis) * TILE_X] = flow / 12;
        trace += moments[(1 + dimensions + axis) * TILE_X] = flow * velocity[axis] / 8;
        if (axis < shears) moments[(1 + 2 * dimensions + axis) * TILE_X] = flow * velocity[(axis + 1) % 3] / 4;
    }
    moments[0] = (compression - 12 * trace) / 36;
}

static void encode(const Parcels *parcels, float *own, const Parcel *parcel)
{
    if (parcel->fill <= 0) return;
    const Layout *layout = &parcels->water->tiles.layout;
    uint32_t state;
    memcpy(&state, &parcel->fill, sizeof state);
    state = (state & ~(uint32_t)CELL_FLAGS) | CELL_SURFACE;
    memcpy(own + PLANE_STATE * TILE_X, &state, sizeof state);
    memcpy(own + PLANE_WISH * TILE_X, &state, sizeof state);
    own[PLANE_MASS * TILE_X] = parcel->fill * (1 + parcel->carried[CARRIED_COMPRESSION]);
    encode_moments(parcels, parcel, own + layout->moments * TILE_X);
    encode_moments(parcels, parcel, own + layout->next_moments * TILE_X);
    for (int k = 0; k < 3 && layout->colour; k++) own[(layout->colour + k) * TILE_X] = parcel->carried[CARRIED_DYE + k];
}

/* -1 for a tile in another chunk. */
static int slot_in(const Tile *tile, int chunk)
{
    return tile->near[TILE_SELF] >> SLOT_BITS == chunk ? tile->near[TILE_SELF] & ((1 << SLOT_BITS) - 1) : -1;
}

static bool transfer_chunk(const Parcels *parcels, int chunk, bool writes, Error *error)
{
    const Tiles *tiles = &parcels->water->tiles;
    int slots = 0;
    for (int i = 0; i < tiles->count; i++) slots = max_int(slots, slot_in(&tiles->list[i], chunk) + 1);
    if (slots == 0) return true;
    const size_t bytes = (size_t)slots * tiles->pool.tile_bytes;
    float *floats = malloc(bytes);
    if (!floats) return OUT_OF_MEMORY(error);
    compute_read(tiles->compute, tiles->pool.chunks[chunk], 0, bytes, floats);
    const bool good = compute_check(tiles->compute, error);
    for (int i = 0; good && i < tiles->count; i++) {
        const ptrdiff_t slot = slot_in(&tiles->list[i], chunk);
        for (int cell = 0; slot >= 0 && cell < TILE_PARCELS; cell++) {
            float *own = floats + slot * tiles->layout.tile_floats + TILE_HEADER +
                         cell / TILE_X * tiles->layout.row_floats + cell % TILE_X;
            if (writes)
                encode(parcels, own, &parcels->at[i * TILE_PARCELS + cell]);
            else
                decode(parcels, own, &parcels->at[i * TILE_PARCELS + cell]);
        }
    }
    if (writes) compute_write(tiles->compute, tiles->pool.chunks[chunk], 0, bytes, floats);
    free(floats);
    return compute_check(tiles->compute, error);
}

static bool transfer(const Parcels *parcels, bool writes, Error *error)
{
    for (int chunk = 0; chunk < parcels->water->tiles.pool.chunk_count; chunk++)
        if (!transfer_chunk(parcels, chunk, writes, error)) return false;
    return true;
}

bool parcels_read(Parcels *parcels, const Water *water, Error *error)
{
    const Tiles *tiles = &water->tiles;
    *parcels = (Parcels){water, .count = tiles->count * TILE_PARCELS, .last_key.level = -1};
    const Physics physics = setting_physics(water);
    memcpy(parcels->gravity, physics.gravity, sizeof physics.gravity);
    if (!(parcels->at = calloc((size_t)parcels->count + 1, sizeof *parcels->at))) return OUT_OF_MEMORY(error);
    for (int i = 0; i < tiles->count; i++)
        if (!tile_map_put(&parcels->numbers, tiles_key_of(tiles, &tiles->list[i], TILE_SELF), i, error)) return false;
    return transfer(parcels, false, error);
}

bool parcels_write(const Parcels *parcels, Error *error)
{
    return transfer(parcels, true, error);
}

void parcels_free(Parcels *parcels)
{
    free(parcels->at);
    tile_map_free(&parcels->numbers);
}

void parcels_place(const Parcels *parcels, int index, int cell[3])
{
    const Tiles *tiles = &parcels->water->tiles;
    const int *corner = tiles->list[index / TILE_PARCELS].corner, row = index % TILE_PARCELS / TILE_X;
    cell[0] = corner[0] + index % TILE_X;
    cell[1] = corner[1] + (row & (tiles->shape[1] - 1));
    cell[2] = corner[2] + (row >> __builtin_ctz((unsigned)tiles->shape[1]));
}

int parcels_find(Parcels *parcels, const int cell[3])
{
    /* A tile's sides are powers of two, and division would take most of the time here. */
    const int *sides = parcels->water->tiles.shape;
    TileKey key = {.level = 0};
    int within = 0;
    for (int axis = 2; axis >= 0; axis--) {
        key.at[axis] = cell[axis] >> __builtin_ctz((unsigned)sides[axis]);
        within = within * sides[axis] + (cell[axis] & (sides[axis] - 1));
    }
    if (memcmp(&key, &parcels->last_key, sizeof key) != 0)
        parcels->last_number = tile_map_get(&parcels->numbers, parcels->last_key = key);
    return parcels->last_number < 0 ? -1 : parcels->last_number * TILE_PARCELS + within;
}

const Parcel *parcels_beside(Parcels *parcels, int index, int face)
{
    int cell[3];
    parcels_place(parcels, index, cell);
    cell[face / 2] += face % 2 ? 1 : -1;
    const int found = parcels_find(parcels, cell);
    return found >= 0 && parcels->at[found].is_open ? &parcels->at[found] : NULL;
}
