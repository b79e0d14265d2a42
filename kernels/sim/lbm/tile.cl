/* Walking a tile, and reading the cells round a span whichever tile they lie in.
 *
 * A kernel starts `TILE_PARAMETERS`, is launched by tiles_launch, and opens with `OPEN_TILE(place)`. On a CPU a work
 * item has a whole tile; on a GPU a work group has. */
#pragma once

#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"
#include "kernels/sim/lbm/tile.h"

enum { ROWS_Y = TILE_Y(DIMENSIONS), ROWS_Z = TILE_Z(DIMENSIONS), TILE_CELLS = TILE_X * ROWS_Y * ROWS_Z, SELF = 13 };

// clang-format off
#define EIGHT_CHUNKS(DO, row) DO(row##0) DO(row##1) DO(row##2) DO(row##3) DO(row##4) DO(row##5) DO(row##6) DO(row##7)
#define EACH_CHUNK(DO) EIGHT_CHUNKS(DO, a) EIGHT_CHUNKS(DO, b) EIGHT_CHUNKS(DO, c) EIGHT_CHUNKS(DO, d) EIGHT_CHUNKS(DO, e) EIGHT_CHUNKS(DO, f)
#define CHUNK_PARAMETER(name) __global float *chunk_##name,
#define CHUNK_NAME(name) chunk_##name,
#define TILE_PARAMETERS EACH_CHUNK(CHUNK_PARAMETER) __global const Tile *tiles, __global int *tallies, Layout layout
// clang-format on

#if LANES == 1
#define SHARED __local
#else
#define SHARED __private
#endif
typedef __global float *Floats;

typedef struct {
    __global const Tile *tile;
    __global int *tally;
    SHARED Floats *near; /* the first row of each tile round it */
    int row_floats;
} Place;

/* An array would take a GPU 384 bytes of slow memory for each work item. */
#if LANES == 1
#define LIST_CHUNKS
#define CHOOSE_CHUNK(name)                                                                                             \
    if (wanted-- == 0) chunk = chunk_##name;
#define FIND_CHUNK(number)                                                                                             \
    Floats chunk = chunk_a0;                                                                                           \
    int wanted = number;                                                                                               \
    EACH_CHUNK(CHOOSE_CHUNK)
#else
#define LIST_CHUNKS const Floats chunks[MAX_CHUNKS] = {EACH_CHUNK(CHUNK_NAME)}
#define FIND_CHUNK(number) const Floats chunk = chunks[number]
#endif
#define FIND_TILE(floats, where)                                                                                       \
    do {                                                                                                               \
        const int at = where;                                                                                          \
        FIND_CHUNK(at >> SLOT_BITS);                                                                                   \
        floats = chunk + (long)(at & ((1 << SLOT_BITS) - 1)) * layout.tile_floats + TILE_HEADER;                       \
    } while (0)

#define OPEN_TILE(position)                                                                                            \
    if ((layout.skipped_duties | 1 << DUTY_NONE) >> tiles[layout.first + get_global_id(1)].duty & 1) return;           \
    LIST_CHUNKS;                                                                                                       \
    SHARED Floats near_tiles[27];                                                                                      \
    const Place position = {tiles + layout.first + get_global_id(1),                                                   \
                            tallies + TALLIES * (layout.first + get_global_id(1)), near_tiles, layout.row_floats};     \
    for (int n = get_local_id(0); n < 27; n += get_local_size(0)) FIND_TILE(near_tiles[n], position.tile->near[n]);    \
    if (LANES == 1) barrier(CLK_LOCAL_MEM_FENCE)

/* `cell` counts through the tile, x before y before z, a span at a time. */
#define FOR_EACH_TILE_SPAN(cell) FOR_EACH_SPAN (cell, TILE_CELLS)

INLINE __global int *header_of(Place position, int tile)
{
    return (__global int *)(position.near[tile] - TILE_HEADER);
}

/* Marks the tile for this step. On a GPU many work items may do so at once. */
INLINE void stamp_header(Place position, int field, int stamp)
{
    if (LANES == 1)
        atomic_xchg(header_of(position, SELF) + field, stamp);
    else
        header_of(position, SELF)[field] = stamp;
}

/* The span's place within its tile. */
INLINE int local_coordinate(int cell, int axis)
{
    return axis == 0 ? (uint)cell % TILE_X : axis == 1 ? (uint)cell / TILE_X % ROWS_Y : (uint)cell / (TILE_X * ROWS_Y);
}

/* The span's place in the world, for `coordinate` and `place_of`. */
INLINE Span world_span(Place position, int cell)
{
    __global const int *corner = position.tile->corner;
    return (Span){{corner[0] + local_coordinate(cell, 0), corner[1] + local_coordinate(cell, 1),
                   corner[2] + local_coordinate(cell, 2)},
                  0};
}

/* Plane p of the span is at PLANE(own_floats(...), p). */
INLINE Floats own_floats(Place position, int cell)
{
    return position.near[SELF] + (uint)cell / TILE_X * position.row_floats + (uint)cell % TILE_X;
}

#define PLANE(floats, plane) ((floats) + (plane)*TILE_X)

/* A span in a neighbouring row, and the single cells that lie before and after it. */
typedef struct {
    Floats span, before, after;
} RowView;

typedef struct {
    RowView rows[3][3]; /* [z + 1][y + 1] */
    int_lanes is_last;  /* the lane that `after` lies beside */
} Around;

INLINE RowView view_row(Place position, int cell, int step_y, int step_z)
{
    __global const Tile *tile = position.tile;
    int tile_number = SELF, row = 0;
    UNROLLED_FOR (int axis = 1; axis < DIMENSIONS; axis++) {
        const int step = axis == 1 ? step_y : step_z, to = local_coordinate(cell, axis) + step;
        const bool below = step < 0 && to<0, above = step> 0 && to >= tile->size[axis];
        tile_number += (above - below) * (axis == 1 ? 3 : 9);
        row += (below ? tile->size_before[axis] - 1 : above ? 0 : to) * (axis == 1 ? 1 : ROWS_Y);
    }
    const int x = local_coordinate(cell, 0), start = row * position.row_floats;
    const Floats span = position.near[tile_number] + start + x;
    return (RowView){span, x > 0 ? span - 1 : position.near[tile_number - 1] + start + tile->size_before[0] - 1,
                     LANES < TILE_X && x + LANES < tile->size[0] ? span + LANES
                                                                 : position.near[tile_number + 1] + start};
}

/* Bit n: the span has neighbours in tile near[n]. */
INLINE int tiles_beside(Place position, int cell)
{
    int bits = 1 << SELF;
    UNROLLED_FOR (int axis = 0; axis < DIMENSIONS; axis++) {
        const int at = local_coordinate(cell, axis), apart = axis == 0 ? 1 : axis == 1 ? 3 : 9;
        bits |=
            (at == 0 ? bits >> apart : 0) | (at + (axis ? 1 : LANES) >= position.tile->size[axis] ? bits << apart : 0);
    }
    return bits;
}

/* What is not read of it costs nothing, as long as it is indexed by constants. */
INLINE Around look_around(Place position, int cell)
{
    Around around;
    UNROLLED_FOR (int z = -1; z <= 1; z++)
        UNROLLED_FOR (int y = -1; y <= 1; y++)
            around.rows[z + 1][y + 1] = view_row(position, cell, y, DIMENSIONS == 3 ? z : 0);
    around.is_last = LANE_NUMBERS == LESSER_OF(position.tile->size[0] - local_coordinate(cell, 0), LANES) - 1;
    return around;
}

/* Each lane gets what lies `step` cells along x, given the span's values and the one beyond that end of it. */
INLINE lanes shifted(const Around *around, lanes values, float beyond, int step)
{
#if LANES == 1
    return step ? beyond : values;
#else
#if LANES == 8
    const lanes before = values.s00123456, after = values.s12345677;
#else
    const lanes before = values.s00123456789abcde, after = values.s123456789abcdeff;
#endif
    return step == 0         ? values
           : step < 0        ? (LANE_NUMBERS == 0 ? (lanes)beyond : before)
           : around->is_last ? (lanes)beyond
                             : after;
#endif
}

/* A plane at the cells (x, y, z) away, each of which is -1, 0 or 1. */
INLINE lanes near_plane(const Around *around, int plane, int x, int y, int z)
{
    const RowView row = around->rows[z + 1][y + 1];
    return shifted(around, load(PLANE(row.span, plane)), x ? *PLANE(x < 0 ? row.before : row.after, plane) : 0.0f, x);
}

INLINE int_lanes flags_of(lanes state)
{
    return as_int_lanes(state) & CELL_FLAGS;
}

INLINE int_lanes is_kind(lanes state, int kind)
{
    return (as_int_lanes(state) & CELL_KIND) == kind;
}

INLINE int_lanes has_flag(lanes state, int flags)
{
    return (as_int_lanes(state) & flags) != 0;
}

/* One of 32 bits, picked by the five lowest flags. One OR for each neighbour then tells all that lies round a cell. */
INLINE int_lanes flag_bit(lanes state)
{
    return (int_lanes)1 << (as_int_lanes(state) & 31);
}

/* All that flag_bit gives for states with this one flag, which is runs of `flag` zeros and ones in turn; and for states
 * whose flags under `mask` are `value`. */
#define BITS_WITH(flag) (0xffffffffu / ((1u << (flag)) + 1) << (flag))
#define BITS_AGREEING(flag, mask, value)                                                                               \
    (!((mask) & (flag)) ? ~0u : (value) & (flag) ? BITS_WITH(flag) : ~BITS_WITH(flag))
#define BITS_WHERE(mask, value)                                                                                        \
    (int)(BITS_AGREEING(1, mask, value) & BITS_AGREEING(2, mask, value) & BITS_AGREEING(4, mask, value) &              \
          BITS_AGREEING(8, mask, value) & BITS_AGREEING(16, mask, value))

enum {
    BESIDE_GAS = BITS_WHERE(CELL_KIND, CELL_GAS),
    BESIDE_SOLID = BITS_WHERE(CELL_KIND, CELL_SOLID),
    BESIDE_LIQUID = BITS_WHERE(CELL_KIND, CELL_LIQUID),
    BESIDE_DRAIN = BITS_WHERE(CELL_KIND | GAS_DRAINS, GAS_DRAINS),
    BESIDE_MISSING = BITS_WHERE(CELL_KIND | GAS_MISSING, GAS_MISSING),
    BESIDE_OPEN_SURFACE = BITS_WHERE(CELL_KIND | SURFACE_BURIED, CELL_SURFACE),
    BESIDE_SETTLING = BITS_WHERE(CELL_KIND | WISH_SETTLE, CELL_SURFACE | WISH_SETTLE), /* among wishes */
};

/* A state always has a leading bit above its flags, so that no device takes it for a denormal. */
INLINE lanes state_of(lanes fill, int_lanes flags)
{
    return as_lanes((as_int_lanes(within(fill, 1e-20f, 1.0f)) & ~CELL_FLAGS) | flags);
}

/* 0 in gas and solids. */
INLINE lanes fill_of(lanes state)
{
    return has_flag(state, CELL_WET) ? as_lanes(as_int_lanes(state) & ~CELL_FLAGS) : 0.0f;
}

/* True for gas and liquid in which mass waits, or has just been passed on. */
INLINE int_lanes holds_mass(lanes state)
{
    const int_lanes flags = flags_of(state);
    return ((flags & (CELL_KIND | WET_HOLDS)) == (CELL_LIQUID | WET_HOLDS)) |
           ((flags & (CELL_KIND | GAS_HOLDS)) == GAS_HOLDS);
}
