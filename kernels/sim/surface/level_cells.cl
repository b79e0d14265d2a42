/* As cells.cl, for a level set. Its tiles cover the whole grid, x before y before z. */
#include "kernels/core/scene/shape.cl"
#include "kernels/sim/lbm/tile.h"
#include "kernels/sim/surface/records.h"

enum { ROWS_Y = TILE_Y(3), ROWS_Z = TILE_Z(3) };

#define SOLID_LEVEL 1e9f

typedef struct {
    Grid grid;
    int corner[3];
    __global const float *levels, *dye;
} TileContext;

typedef struct {
    int has_dye, plane;
} Colouring;

typedef struct {
    __global const float *dye;
    float level, fill;
    int meets;
} Sample;

INLINE TileContext own_tile(Grid grid, __global const float *levels, __global const float *dye)
{
    const int across = (grid.cells[0] + TILE_X - 1) / TILE_X, up = (grid.cells[1] + ROWS_Y - 1) / ROWS_Y;
    const int tile = get_global_id(1);
    return (TileContext){
        grid, {tile % across * TILE_X, tile / across % up * ROWS_Y, tile / across / up * ROWS_Z}, levels, dye};
}

INLINE int corner_of(TileContext position, int axis)
{
    return position.corner[axis];
}

INLINE Sample sample_at(TileContext position, Room room, int3 at)
{
    const int x = position.corner[0] + at.x, y = position.corner[1] + at.y, z = position.corner[2] + at.z;
    if ((uint)x >= room.high[0] || (uint)y >= room.high[1] || (uint)z >= room.high[2])
        return (Sample){position.dye, SOLID_LEVEL, 0.0f, MEETS_WALL};
    const int index = span_at(position.grid, x, y, z).index;
    const float level = position.levels[index];
    return (Sample){position.dye + index, level, LESSER_OF(GREATER_OF(0.5f - level, 0.0f), 1.0f),
                    level == SOLID_LEVEL ? MEETS_OBSTACLE : MEETS_AIR};
}

INLINE float dye_of(Colouring colouring, Sample sample, int channel)
{
    return colouring.has_dye ? sample.dye[channel * colouring.plane] : 0.0f;
}

INLINE float reach(Sample behind, Sample inner, Sample outer, int direction)
{
    return LESSER_OF(GREATER_OF(inner.level / (inner.level - outer.level), END_GAP), 1.0f - END_GAP);
}

#include "kernels/sim/surface/drafts.cl"

/* `levels` gets the level, or SOLID_LEVEL where the centre lies in an obstacle. */
__kernel void mark_inside(__global float *levels, __global const float *level, Grid grid, Room room,
                          __global const Shape *obstacles, __global ushort *inside)
{
    const TileContext position = own_tile(grid, levels, 0);
    const Triple cell_size = {{room.cell_size, room.cell_size, room.cell_size}};
    for (int row = get_global_id(0); row < TILE_ROWS; row += get_global_size(0)) {
        const int y = position.corner[1] + row % ROWS_Y, z = position.corner[2] + row / ROWS_Y;
        int bits = 0;
        for (int x = 0; y < grid.cells[1] && z < grid.cells[2] && x < TILE_X && position.corner[0] + x < grid.cells[0];
             x += LANES) {
            const Span span = span_at(grid, position.corner[0] + x, y, z);
            const lanes clearance =
                nearest_shape_within(obstacles, room.obstacle_count, place_of(span, -1, cell_size), room.cell_size)
                    .distance;
            const lanes own = clearance > 0.0f ? load(level + span.index) : SOLID_LEVEL;
            const lanes bit = 0.5f - own > 0.5f ? to_float((int_lanes)1 << LANE_NUMBERS) : 0.0f;
            store(levels + span.index, own);
            bits |= (int)sum_of_lanes(in_row(grid, span) ? bit : 0.0f) << x;
        }
        inside[get_global_id(1) * TILE_ROWS + row] = bits;
    }
}

__kernel void draft_vertices(__global const float *levels, __global const float *dye, int has_dye, Grid grid, Room room,
                             __global const RowVertices *rows, __global const Amount *starts, __global Draft *drafts,
                             __global float *vertices)
{
    draft_tile(own_tile(grid, levels, dye), (Colouring){has_dye, grid.plane}, room, rows, starts, drafts, vertices);
}
