/* Software prefetch of a later tile while this one is computed. A CPU cannot predict where a tile's neighbours lie
 * in the pool, and would spend a third of a large step waiting for them. A GPU hides that latency by itself. */
#pragma once

#include "kernels/sim/lbm/lattice.cl"

/* The next tile's first cells are read along with this one's last, so the tile to prefetch is the next but one. */
typedef struct {
    Floats tile, further; /* two and three tiles on in the list */
    Floats sides[4];      /* the neighbours of `tile` along y and z */
} Prefetch;

#define OPEN_PREFETCH(context, prefetch)                                                                               \
    Prefetch prefetch;                                                                                                 \
    if (NATIVE_VECTORS) {                                                                                              \
        const int left = get_global_size(1) - 1 - get_global_id(1);                                                    \
        __global const Tile *later = context.tile + LESSER_OF(left, 2), *latest = context.tile + LESSER_OF(left, 3);   \
        if (later->ownership == NOT_OWNED) later = context.tile;                                                       \
        FIND_TILE(prefetch.tile, later->near[SELF]);                                                                   \
        FIND_TILE(prefetch.further, (latest->ownership == NOT_OWNED ? later : latest)->near[SELF]);                    \
        UNROLLED_FOR (int side = 0; side < 4; side++)                                                                  \
            FIND_TILE(prefetch.sides[side],                                                                            \
                      later->near[SELF + (side % 2 ? 1 : -1) * (side < 2 || DIMENSIONS == 2 ? 3 : 9)]);                \
    }

INLINE void prefetch_planes(Floats row, int first, int count)
{
    UNROLLED_FOR (int k = 0; k < count; k++) PREFETCH(PLANE(row, first + k));
}

INLINE void prefetch_rows(TileContext context, int first, int count)
{
    for (int cell = 0; NATIVE_VECTORS && cell < TILE_CELLS; cell += TILE_X)
        prefetch_planes(own_floats(context, cell), first, count);
}

INLINE bool is_wet_row(Floats row)
{
    return any_lane(has_flag(as_lanes(as_int_lanes(load(row)) | as_int_lanes(load(row + TILE_X - LANES))), CELL_WET));
}

INLINE void prefetch_wet_rows(TileContext context, int first, int count)
{
    prefetch_rows(context, PLANE_STATE, 1);
    for (int cell = 0; NATIVE_VECTORS && cell < TILE_CELLS; cell += TILE_X)
        if (is_wet_row(own_floats(context, cell))) prefetch_planes(own_floats(context, cell), first, count);
}

/* Returns one of the 16 rows that border the prefetched tile in 3D: a different one for each of a tile's 16 rows. */
INLINE Floats row_beside(const Prefetch *prefetch, int cell, TileLayout layout)
{
    const uint side = (uint)cell / (4 * TILE_X), along = (uint)cell / TILE_X % 4;
    const int row = side < 2 ? along * 4 + (side ? 0 : 3) : along + (side == 2 ? 12 : 0);
    return prefetch->sides[side] + row * layout.row_floats;
}

/* Prefetches for one row. The requests are spread over the row's spans, since few can be in flight at once. */
INLINE void prefetch_for_streaming(const Prefetch *prefetch, int cell, TileLayout layout)
{
    if (!NATIVE_VECTORS) return;
    const int offset = (uint)cell / TILE_X * layout.row_floats;
    const Floats row = prefetch->tile + offset;
    const bool is_wet = is_wet_row(row);
    if (LANES == TILE_X || cell % TILE_X == 0) {
        prefetch_planes(prefetch->further + offset, PLANE_STATE, 2);
        if (is_wet) prefetch_planes(row, layout.next_moments, MOMENTS);
    }
    if (is_wet && (LANES == TILE_X || cell % TILE_X != 0)) {
        prefetch_planes(row, layout.moments, MOMENTS);
        if (DIMENSIONS == 3) prefetch_planes(row_beside(prefetch, cell, layout), layout.moments, MOMENTS);
    }
}
