/* The passes that read the water's cells: which are inside, and where the surface passes between them. */
#include "kernels/core/scene/shape.cl"
#include "kernels/sim/lbm/tile.cl"
#include "kernels/sim/surface/records.h"

#define THINNEST_FILM 0.04f /* cells */

/* Water that is less than half a cell deep on a solid would otherwise vanish. */
INLINE int_lanes is_film(TileContext position, int cell, lanes fill, Room room, __global const Shape *obstacles)
{
    int_lanes presenter = (fill > THINNEST_FILM) & (fill <= 0.5f);
    if (!any_lane(presenter)) return presenter;
    const Neighbourhood around = look_around(position, cell);
    presenter &= is_kind(near_plane(&around, PLANE_STATE, 0, -1, 0), CELL_SOLID) &
                 (fill > 2.0f * fill_of(near_plane(&around, PLANE_STATE, 0, 1, 0)));
    if (!any_lane(presenter)) return presenter;
    Point top = place_of(world_span(position, cell), 1, (Triple){{room.cell_size, room.cell_size, room.cell_size}});
    top.at[1] += fill * room.cell_size;
    /* The mesh follows the true surface of a ball or a stencil, which may lie above the film. */
    for (int i = 0; i < room.obstacle_count; i++)
        if (obstacles[i].radius > 0.0f || obstacles[i].sdf)
            presenter &= stored_distance(obstacles, obstacles[i], top, room.cell_size) > 0.0f;
    return presenter;
}

/* A bit for each cell, a word for each row. */
__kernel void mark_inside(TILE_PARAMETERS, Room room, __global const Shape *obstacles, __global ushort *inside)
{
    OPEN_TILE(position);
    __global const int *size = position.tile->size;
    for (int row = get_global_id(0); row < TILE_ROWS; row += get_global_size(0)) {
        const bool exists = row % ROWS_Y < size[1] && row / ROWS_Y < size[2];
        int bits = 0;
        if (exists && position.tile->level > 0) bits = -1; /* see src/sim/surface/cover.h */
        for (int x = 0; exists && bits >= 0 && x < size[0]; x += LANES) {
            const int cell = row * TILE_X + x;
            const lanes fill = fill_of(load(PLANE(own_floats(position, cell), PLANE_STATE)));
            const int_lanes is_inside = (fill > 0.5f) | is_film(position, cell, fill, room, obstacles);
            bits |= (int)sum_of_lanes(is_inside ? to_float((int_lanes)1 << LANE_NUMBERS) : 0.0f) << x;
        }
        inside[get_global_id(1) * TILE_ROWS + row] = bits & ((1 << size[0]) - 1);
    }
}

typedef struct {
    Floats floats;
    float fill;
    int meets; /* what water would meet in it */
} Sample;

/* `at` counts from the tile's corner, and may lie one cell beyond the tile. */
INLINE Sample sample_at(TileContext position, Room room, int3 at)
{
    __global const int *corner = position.tile->corner;
    const int x = corner[0] + at.x, y = corner[1] + at.y, z = corner[2] + at.z;
    if (x < room.low[0] || x >= room.high[0] || y < room.low[1] || y >= room.high[1] || z < room.low[2] ||
        z >= room.high[2])
        return (Sample){0, 0.0f, MEETS_WALL};
    const int level = position.tile->level;
    if (level > 0) at = (int3)(x >> level & (TILE_X - 1), y >> level & (ROWS_Y - 1), z >> level & (ROWS_Z - 1));
    const int tile = (at.x + TILE_X) / TILE_X + (at.y + ROWS_Y) / ROWS_Y * 3 + (at.z + ROWS_Z) / ROWS_Z * 9;
    const int row = (at.y & (ROWS_Y - 1)) + (at.z & (ROWS_Z - 1)) * ROWS_Y;
    const Floats floats = position.near[tile] + row * position.row_floats + (at.x & (TILE_X - 1));
    if (level > 0) return (Sample){floats, 1.0f, MEETS_AIR};
    const int state = as_int(*PLANE(floats, PLANE_STATE));
    return (Sample){floats, state & CELL_WET ? as_float(state & ~CELL_FLAGS) : 0.0f,
                    (state & CELL_KIND) == CELL_SOLID ? MEETS_OBSTACLE : MEETS_AIR};
}

typedef TileLayout Colouring;

INLINE int corner_of(TileContext position, int axis)
{
    return position.tile->corner[axis];
}

INLINE float dye_of(TileLayout layout, Sample sample, int channel)
{
    return layout.colour ? *PLANE(sample.floats, layout.colour + channel) : 0.0f;
}

/* Cells from the inner centre to the free surface. Across the surface, the two fills add up to its height exactly;
 * along it, where they differ little, the fill is linear. */
INLINE float reach(Sample behind, Sample inner, Sample outer, int direction)
{
    const float height = inner.fill + outer.fill - 0.5f;
    if (inner.fill <= 0.5f) return direction == 3 ? height : 0.5f;

    const float thick = 0.5f + (height - 0.5f) / LESSER_OF(2.0f * (inner.fill - outer.fill), 1.0f);
    /* With air on both sides, what the cell lacks is shared between them. */
    const float thin = 0.5f * inner.fill + outer.fill;
    const float thinness = behind.meets == MEETS_AIR ? 1.0f - 2.0f * GREATER_OF(behind.fill, outer.fill) : 0.0f;
    const float both = thick + GREATER_OF(thinness, 0.0f) * (thin - thick);
    return LESSER_OF(GREATER_OF(both, END_GAP), 1.0f - END_GAP);
}

#include "kernels/sim/surface/drafts.cl"

__kernel void draft_vertices(TILE_PARAMETERS, Room room, __global const RowVertices *rows,
                             __global const Amount *starts, __global Draft *drafts, __global float *vertices)
{
    OPEN_TILE(position);
    draft_tile(position, layout, room, rows, starts, drafts, vertices);
}
