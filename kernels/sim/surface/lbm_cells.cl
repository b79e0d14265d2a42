/* The passes that read lattice Boltzmann water: which cells are inside, and where the surface passes between them. The
 * isosurface is at a fill of 1/2. */
#include "kernels/core/scene/shape.cl"
#include "kernels/sim/lbm/tile.cl"
#include "kernels/sim/surface/records.h"

#define THINNEST_FILM 0.04f /* cells */

/* Water that is less than half a cell deep on a solid would otherwise vanish. */
INLINE int_lanes is_film(TileContext context, int cell, lanes fill, MeshDomain domain, __global const Shape *obstacles)
{
    int_lanes film = (fill > THINNEST_FILM) & (fill <= 0.5f);
    if (!any_lane(film)) return film;
    const Neighbourhood around = look_around(context, cell);
    film &= is_kind(near_plane(&around, PLANE_STATE, 0, -1, 0), CELL_SOLID) &
            (fill > 2.0f * fill_of(near_plane(&around, PLANE_STATE, 0, 1, 0)));
    if (!any_lane(film)) return film;
    Point top =
        place_of(world_span(context, cell), 1, (Triple){{domain.cell_size, domain.cell_size, domain.cell_size}});
    top.at[1] += fill * domain.cell_size;
    /* The mesh follows the true surface of a curved shape, which may lie above the film. */
    for (int i = 0; i < domain.obstacle_count; i++)
        if (!SHAPE_IS_BOX(obstacles[i])) film &= stored_distance(obstacles, obstacles[i], top, domain.cell_size) > 0.0f;
    return film;
}

/* A bit for each cell, a word for each row. */
__kernel void mark_inside(TILE_PARAMETERS, MeshDomain domain, __global const Shape *obstacles, __global ushort *inside)
{
    OPEN_TILE(context);
    __global const int *size = context.tile->size;
    for (int row = get_global_id(0); row < TILE_ROWS; row += get_global_size(0)) {
        const bool exists = row % ROWS_Y < size[1] && row / ROWS_Y < size[2];
        int bits = 0;
        if (exists && context.tile->level > 0) bits = -1; /* see src/sim/surface/proxy_tiles.h */
        for (int x = 0; exists && bits >= 0 && x < size[0]; x += LANES) {
            const int cell = row * TILE_X + x;
            const lanes fill = fill_of(load(PLANE(own_floats(context, cell), PLANE_STATE)));
            const int_lanes is_inside = (fill > 0.5f) | is_film(context, cell, fill, domain, obstacles);
            bits |= (int)sum_of_lanes(is_inside ? to_float((int_lanes)1 << LANE_NUMBERS) : 0.0f) << x;
        }
        inside[get_global_id(1) * TILE_ROWS + row] = bits & ((1 << size[0]) - 1);
    }
}

typedef struct {
    Floats floats;
    float fill;
    int meets; /* MEETS_AIR unless the cell is solid or beyond a wall */
} CellSample;

/* `at` counts from the tile's corner, and may lie one cell beyond the tile. */
INLINE CellSample sample_at(TileContext context, MeshDomain domain, int3 at)
{
    __global const int *corner = context.tile->corner;
    const int x = corner[0] + at.x, y = corner[1] + at.y, z = corner[2] + at.z;
    if (x < domain.low[0] || x >= domain.high[0] || y < domain.low[1] || y >= domain.high[1] || z < domain.low[2] ||
        z >= domain.high[2])
        return (CellSample){0, 0.0f, MEETS_WALL};
    const int level = context.tile->level;
    if (level > 0) at = (int3)(x >> level & (TILE_X - 1), y >> level & (ROWS_Y - 1), z >> level & (ROWS_Z - 1));
    const int tile = (at.x + TILE_X) / TILE_X + (at.y + ROWS_Y) / ROWS_Y * 3 + (at.z + ROWS_Z) / ROWS_Z * 9;
    const int row = (at.y & (ROWS_Y - 1)) + (at.z & (ROWS_Z - 1)) * ROWS_Y;
    const Floats floats = context.near[tile] + row * context.row_floats + (at.x & (TILE_X - 1));
    if (level > 0) return (CellSample){floats, 1.0f, MEETS_AIR};
    const int state = as_int(*PLANE(floats, PLANE_STATE));
    return (CellSample){floats, state & CELL_WET ? as_float(state & ~CELL_FLAGS) : 0.0f,
                        (state & CELL_KIND) == CELL_SOLID ? MEETS_OBSTACLE : MEETS_AIR};
}

typedef TileLayout DyeLayout;

INLINE int corner_of(TileContext context, int axis)
{
    return context.tile->corner[axis];
}

INLINE float dye_of(TileLayout layout, CellSample sample, int channel)
{
    return layout.colour ? *PLANE(sample.floats, layout.colour + channel) : 0.0f;
}

/* The distance in cells from the inner centre to the free surface. On an edge across the surface, the two fills add up
 * to its height exactly. On an edge along it, where they differ little, the fill is interpolated linearly. */
INLINE float surface_offset(CellSample behind, CellSample inner, CellSample outer, int direction)
{
    const float height = inner.fill + outer.fill - 0.5f;
    if (inner.fill <= 0.5f) return direction == 3 ? height : 0.5f;

    const float thick = 0.5f + (height - 0.5f) / LESSER_OF(2.0f * (inner.fill - outer.fill), 1.0f);
    /* In a sheet with air on both sides, the inner cell's empty part is shared between the sides. */
    const float thin = 0.5f * inner.fill + outer.fill;
    const float thinness = behind.meets == MEETS_AIR ? 1.0f - 2.0f * GREATER_OF(behind.fill, outer.fill) : 0.0f;
    const float both = thick + GREATER_OF(thinness, 0.0f) * (thin - thick);
    return LESSER_OF(GREATER_OF(both, END_GAP), 1.0f - END_GAP);
}

#include "kernels/sim/surface/edge_vertices.cl"

__kernel void place_vertices(TILE_PARAMETERS, MeshDomain domain, __global const RowVertices *rows,
                             __global const MeshCounts *starts, __global RawVertex *raw_vertices,
                             __global float *vertices, __global const MeshTally *tally)
{
    if (tally->made.vertices == 0) return;
    OPEN_TILE(context);
    place_tile_vertices(context, layout, domain, rows, starts, raw_vertices, vertices);
}
