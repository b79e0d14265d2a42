/* Iterating over a tile, and reading the cells round a span in whichever tile they lie. A span is LANES cells along
 * x.
 *
 * A kernel's parameters start with TILE_PARAMETERS, it is launched by tiles_launch, and its body starts with
 * OPEN_TILE(context). On a CPU one work item handles a whole tile; on a GPU one work group does. */
#pragma once

#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"
#include "kernels/sim/lbm/tile.h"

enum { ROWS_Y = TILE_Y(DIMENSIONS), ROWS_Z = TILE_Z(DIMENSIONS), TILE_CELLS = TILE_X * ROWS_Y * ROWS_Z, SELF = 13 };

/* OpenCL 1.2 has no arrays of buffers, so each of the pool's MAX_CHUNKS chunks is a kernel parameter of its own. */
// clang-format off
#define EIGHT_CHUNKS(DO, row) DO(row##0) DO(row##1) DO(row##2) DO(row##3) DO(row##4) DO(row##5) DO(row##6) DO(row##7)
#define EACH_CHUNK(DO) EIGHT_CHUNKS(DO, a) EIGHT_CHUNKS(DO, b) EIGHT_CHUNKS(DO, c) EIGHT_CHUNKS(DO, d) EIGHT_CHUNKS(DO, e) EIGHT_CHUNKS(DO, f)
#define CHUNK_PARAMETER(name) __global float *chunk_##name,
#define CHUNK_NAME(name) chunk_##name,
#define TILE_PARAMETERS EACH_CHUNK(CHUNK_PARAMETER) __global const Tile *tiles, __global int *tallies, TileLayout layout
// clang-format on

#if LANES == 1
#define SHARED __local
#else
#define SHARED __private
#endif
typedef __global float *Floats;

/* The tile that a work item is on. */
typedef struct {
    __global const Tile *tile;
    __global int *tally;
    SHARED Floats *near; /* the first row of each tile round it, as in Tile.near */
    int row_floats;
} TileContext;

/* A GPU picks a chunk by a chain of comparisons, since an array would take 384 bytes of slow memory for each work
 * item. */
#if LANES == 1
#define LIST_CHUNKS
#define CHOOSE_CHUNK(name)                                                                                             \
    if (remaining-- == 0) chunk = chunk_##name;
#define FIND_CHUNK(number)                                                                                             \
    Floats chunk = chunk_a0;                                                                                           \
    int remaining = number;                                                                                            \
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

#define SKIPS_TILE                                                                                                     \
    ((layout.skipped_ownerships | 1 << NOT_OWNED) >> tiles[layout.first + get_global_id(1)].ownership & 1)
#define OPEN_TILE(context)                                                                                             \
    if (SKIPS_TILE) return;                                                                                            \
    LIST_CHUNKS;                                                                                                       \
    SHARED Floats near_tiles[27];                                                                                      \
    const TileContext context = {tiles + layout.first + get_global_id(1),                                              \
                                 tallies + TALLIES * (layout.first + get_global_id(1)), near_tiles,                    \
                                 layout.row_floats};                                                                   \
    for (int n = get_local_id(0); n < 27; n += get_local_size(0)) FIND_TILE(near_tiles[n], context.tile->near[n]);     \
    if (LANES == 1) barrier(CLK_LOCAL_MEM_FENCE)

/* `cell` is the index of the span's first cell in the tile: x runs fastest, then y, then z. */
#define FOR_EACH_TILE_SPAN(cell) FOR_EACH_SPAN (cell, TILE_CELLS)

INLINE __global int *header_of(TileContext context, int tile)
{
    return (__global int *)(context.near[tile] - TILE_HEADER);
}

/* Writes the step's stamp to a field of the tile's header. On a GPU many work items may do so at once. */
INLINE void stamp_header(TileContext context, int field, int stamp)
{
    if (LANES == 1)
        atomic_xchg(header_of(context, SELF) + field, stamp);
    else
        header_of(context, SELF)[field] = stamp;
}

/* Returns the coordinate of the span's first cell within its tile. */
INLINE int local_coordinate(int cell, int axis)
{
    return axis == 0 ? (uint)cell % TILE_X : axis == 1 ? (uint)cell / TILE_X % ROWS_Y : (uint)cell / (TILE_X * ROWS_Y);
}

/* Returns the span's cell coordinates on its level. */
INLINE Span world_span(TileContext context, int cell)
{
    __global const int *corner = context.tile->corner;
    return (Span){{corner[0] + local_coordinate(cell, 0), corner[1] + local_coordinate(cell, 1),
                   corner[2] + local_coordinate(cell, 2)},
                  0};
}

/* Returns the span's address in plane 0. Plane p is at PLANE(own_floats(...), p). */
INLINE Floats own_floats(TileContext context, int cell)
{
    return context.near[SELF] + (uint)cell / TILE_X * context.row_floats + (uint)cell % TILE_X;
}

#define PLANE(floats, plane) ((floats) + (plane)*TILE_X)

/* A span in a neighbouring row, and the single cells that lie before and after it. */
typedef struct {
    Floats span, before, after;
} RowView;

/* Returns a mask in which bit n is set if the span has neighbours in the tile Tile.near[n]. */
INLINE int tiles_beside(TileContext context, int cell)
{
    int bits = 1 << SELF;
    UNROLLED_FOR (int axis = 0; axis < DIMENSIONS; axis++) {
        const int at = local_coordinate(cell, axis), apart = axis == 0 ? 1 : axis == 1 ? 3 : 9;
        bits |=
            (at == 0 ? bits >> apart : 0) | (at + (axis ? 1 : LANES) >= context.tile->size[axis] ? bits << apart : 0);
    }
    return bits;
}

#if LANES == 1
/* A GPU finds each address where it is read, since to hold them all would take two registers for each neighbour. A
 * step along an axis has a code: 32 times its offset in floats, plus the change in the tile's number. The codes of
 * the three axes add up, so no pointer is picked by a condition. Intel's compiler 1.0.12504 traces such pointers back
 * (chainedSelectAndPhis in its MemOpt.cpp), and overflows its stack where many of them meet a loop. */
typedef struct {
    int back, here, on;
} StepCodes;

typedef struct {
    SHARED Floats *near;
    StepCodes x, y, z; /* not arrays, which Intel's compiler would keep in memory */
} Neighbourhood;

INLINE StepCodes step_codes(TileContext context, int cell, int axis, int floats_apart, int tiles_apart)
{
    const int at = local_coordinate(cell, axis), stride = 32 * floats_apart;
    const int size = context.tile->size[axis], size_before = context.tile->size_before[axis];
    return (StepCodes){at == 0 ? (size_before - 1) * stride - tiles_apart : (at - 1) * stride, at * stride,
                       at + 1 >= size ? tiles_apart : (at + 1) * stride};
}

INLINE Neighbourhood look_around(TileContext context, int cell)
{
    return (Neighbourhood){context.near, step_codes(context, cell, 0, 1, 1),
                           step_codes(context, cell, 1, context.row_floats, 3),
                           step_codes(context, cell, 2, ROWS_Y * context.row_floats, 9)};
}

INLINE int code_of(StepCodes codes, int step)
{
    return step < 0 ? codes.back : step > 0 ? codes.on : codes.here;
}

INLINE Floats near_cell(const Neighbourhood *around, int x, int y, int z)
{
    const uint code =
        SELF + code_of(around->x, x) + code_of(around->y, y) + (DIMENSIONS == 3 ? code_of(around->z, z) : 0);
    return around->near[code % 32] + code / 32;
}

INLINE RowView near_row(const Neighbourhood *around, int y, int z)
{
    return (RowView){near_cell(around, 0, y, z), near_cell(around, -1, y, z), near_cell(around, 1, y, z)};
}
#else
typedef struct {
    RowView rows[3][3];    /* [z + 1][y + 1] */
    int_lanes is_last;     /* the lane of the span's last cell, whose neighbour is `after` */
    bool is_listed;        /* `listed` stands in for `rows`: see row_table.cl */
    const RowView *listed; /* the span's own row in a table with a border of one row */
} Neighbourhood;

INLINE RowView view_row(TileContext context, int cell, int step_y, int step_z)
{
    __global const Tile *tile = context.tile;
    int tile_number = SELF, row = 0;
    UNROLLED_FOR (int axis = 1; axis < DIMENSIONS; axis++) {
        const int step = axis == 1 ? step_y : step_z, to = local_coordinate(cell, axis) + step;
        const bool below = step < 0 && to<0, above = step> 0 && to >= tile->size[axis];
        tile_number += (above - below) * (axis == 1 ? 3 : 9);
        row += (below ? tile->size_before[axis] - 1 : above ? 0 : to) * (axis == 1 ? 1 : ROWS_Y);
    }
    const int x = local_coordinate(cell, 0), start = row * context.row_floats;
    const Floats span = context.near[tile_number] + start + x;
    return (RowView){span, x > 0 ? span - 1 : context.near[tile_number - 1] + start + tile->size_before[0] - 1,
                     LANES < TILE_X && x + LANES < tile->size[0] ? span + LANES
                                                                 : context.near[tile_number + 1] + start};
}

INLINE int_lanes last_lane(TileContext context, int cell)
{
    return LANE_NUMBERS == LESSER_OF(context.tile->size[0] - local_coordinate(cell, 0), LANES) - 1;
}

/* The compiler drops the parts of the result that are not read, as long as it is indexed by constants. */
INLINE Neighbourhood look_around(TileContext context, int cell)
{
    Neighbourhood around;
    around.is_listed = false;
    UNROLLED_FOR (int z = -1; z <= 1; z++)
        UNROLLED_FOR (int y = -1; y <= 1; y++)
            around.rows[z + 1][y + 1] = view_row(context, cell, y, DIMENSIONS == 3 ? z : 0);
    around.is_last = last_lane(context, cell);
    return around;
}

INLINE RowView near_row(const Neighbourhood *around, int y, int z)
{
    return around->is_listed ? around->listed[z * (ROWS_Y + 2) + y] : around->rows[z + 1][y + 1];
}
#endif

/* Gives each lane the value `step` cells along x, from the span's values and the one beyond that end of the span. */
INLINE lanes shifted(const Neighbourhood *around, lanes values, float beyond, int step)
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

/* Reads a plane at the offset (x, y, z), each of which is -1, 0 or 1. */
INLINE lanes near_plane(const Neighbourhood *around, int plane, int x, int y, int z)
{
    const RowView row = near_row(around, y, z);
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

/* Returns one of 32 bits, picked by the state's five lowest flags. The OR of these over a cell's neighbours is the
 * set of states that occur round it, which the BESIDE_ masks below test. */
INLINE int_lanes flag_bit(lanes state)
{
    return (int_lanes)1 << (as_int_lanes(state) & 31);
}

/* BITS_WITH is the set of flag_bit values of all states that have this one flag: alternating runs of `flag` zeros
 * and ones. BITS_WHERE is the set for the states whose flags under `mask` equal `value`. */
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
    BESIDE_OUTFLOW = BITS_WHERE(CELL_KIND | GAS_DRAINS, GAS_DRAINS),
    BESIDE_MISSING = BITS_WHERE(CELL_KIND | GAS_MISSING, GAS_MISSING),
    BESIDE_OPEN_INTERFACE = BITS_WHERE(CELL_KIND | INTERFACE_NO_GAS, CELL_INTERFACE),
    /* Of pending states. */
    BESIDE_ENCLOSED = BITS_WHERE(CELL_KIND | CONVERT_ENCLOSED, CELL_INTERFACE | CONVERT_ENCLOSED),
    BESIDE_OVERFULL = BITS_WHERE(CELL_KIND | CONVERT_OVERFULL, CELL_INTERFACE | CONVERT_OVERFULL),
    BESIDE_OVERDRAWN = BITS_WHERE(CELL_KIND | CONVERT_OVERDRAWN, CELL_INTERFACE | CONVERT_OVERDRAWN),
};

/* Packs a fill and flags into a state. The fill is at least 1e-20, so that no device flushes the state as a
 * denormal. */
INLINE lanes state_of(lanes fill, int_lanes flags)
{
    return as_lanes((as_int_lanes(within(fill, 1e-20f, 1.0f)) & ~CELL_FLAGS) | flags);
}

/* Returns the fill, which is 0 in gas and solids. */
INLINE lanes fill_of(lanes state)
{
    return has_flag(state, CELL_WET) ? as_lanes(as_int_lanes(state) & ~CELL_FLAGS) : 0.0f;
}

INLINE int_lanes is_airborne(lanes state)
{
    return (flags_of(state) & (CELL_KIND | INTERFACE_AIRBORNE)) == (CELL_INTERFACE | INTERFACE_AIRBORNE);
}

/* True for a gas or liquid cell that holds excess mass, or has just passed it on. */
INLINE int_lanes has_excess_mass(lanes state)
{
    const int_lanes flags = flags_of(state);
    return ((flags & (CELL_KIND | LIQUID_HAS_EXCESS)) == (CELL_LIQUID | LIQUID_HAS_EXCESS)) |
           ((flags & (CELL_KIND | GAS_HAS_EXCESS)) == GAS_HAS_EXCESS);
}

/* True for a liquid cell that holds mass on account, and no excess mass. */
INLINE int_lanes defers_mass(lanes state)
{
    return (flags_of(state) & (CELL_KIND | LIQUID_HAS_EXCESS | LIQUID_DEFERS)) == (CELL_LIQUID | LIQUID_DEFERS);
}

/* Returns a liquid cell's state for holding this much mass on account. */
INLINE lanes state_deferring(lanes state, lanes mass)
{
    return as_lanes((as_int_lanes(state) & ~LIQUID_DEFERS) | (mass != 0.0f ? (int_lanes)LIQUID_DEFERS : (int_lanes)0));
}
