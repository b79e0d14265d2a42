/* Fetching a later tile into a CPU's cache while this one is computed. The processor cannot guess where a tile's
 * neighbours lie, and would spend a third of a large step waiting for them. A GPU hides that wait by itself. */
#pragma once

#include "kernels/sim/lbm/lattice.cl"

/* The next tile's first cells are read along with this one's last, so the one to fetch is the next but one. */
typedef struct {
    Floats tile, further;
    Floats sides[4]; /* its neighbours along y and z */
} Ahead;

#define OPEN_AHEAD(position, ahead)                                                                                    \
    Ahead ahead;                                                                                                       \
    if (NATIVE_VECTORS) {                                                                                              \
        const int left = get_global_size(1) - 1 - get_global_id(1);                                                    \
        __global const Tile *later = position.tile + LESSER_OF(left, 2), *latest = position.tile + LESSER_OF(left, 3); \
        if (later->duty == DUTY_NONE) later = position.tile;                                                           \
        FIND_TILE(ahead.tile, later->near[SELF]);                                                                      \
        FIND_TILE(ahead.further, (latest->duty == DUTY_NONE ? later : latest)->near[SELF]);                            \
        UNROLLED_FOR (int side = 0; side < 4; side++)                                                                  \
            FIND_TILE(ahead.sides[side],                                                                               \
                      later->near[SELF + (side % 2 ? 1 : -1) * (side < 2 || DIMENSIONS == 2 ? 3 : 9)]);                \
    }

INLINE void fetch_planes(Floats row, int first, int count)
{
    UNROLLED_FOR (int k = 0; k < count; k++) PREFETCH(PLANE(row, first + k));
}

INLINE void fetch_rows(Place position, int first, int count)
{
    for (int cell = 0; NATIVE_VECTORS && cell < TILE_CELLS; cell += TILE_X)
        fetch_planes(own_floats(position, cell), first, count);
}

/* With each of a tile's 16 rows goes one of the 16 that lie beside it. */
INLINE Floats row_beside(const Ahead *ahead, int cell, Layout layout)
{
    const uint side = (uint)cell / (4 * TILE_X), along = (uint)cell / TILE_X % 4;
    const int row = side < 2 ? along * 4 + (side ? 0 : 3) : along + (side == 2 ? 12 : 0);
    return ahead->sides[side] + row * layout.row_floats;
}

/* Half of it with each half of a row, since few fetches can be under way at once. */
INLINE void fetch_for_streaming(const Ahead *ahead, int cell, Layout layout)
{
    if (!NATIVE_VECTORS) return;
    const int offset = (uint)cell / TILE_X * layout.row_floats;
    const Floats row = ahead->tile + offset;
    const bool is_wet =
        any_lane(has_flag(as_lanes(as_int_lanes(load(row)) | as_int_lanes(load(row + TILE_X - LANES))), CELL_WET));
    if (LANES == TILE_X || cell % TILE_X == 0) {
        fetch_planes(ahead->further + offset, PLANE_STATE, 2);
        if (is_wet) fetch_planes(row, layout.next_moments, MOMENTS);
    }
    if (is_wet && (LANES == TILE_X || cell % TILE_X != 0)) {
        fetch_planes(row, layout.moments, MOMENTS);
        if (DIMENSIONS == 3) fetch_planes(row_beside(ahead, cell, layout), layout.moments, MOMENTS);
    }
}
