/* The passes of lbm_cells.cl, for a level set: the isosurface is at φ = 0. The tiles cover the whole grid, x
 * fastest. */
#include "kernels/core/scene/shape.cl"
#include "kernels/sim/lbm/tile.h"
#include "kernels/sim/surface/records.h"

enum { ROWS_Y = TILE_Y(3), ROWS_Z = TILE_Z(3) };

#define SOLID_PHI 1e9f

typedef struct {
    Grid grid;
    int corner[3];
    __global const float *masked_phi, *dye;
} TileContext;

typedef struct {
    int has_dye, plane;
} DyeLayout;

typedef struct {
    __global const float *dye;
    float phi, fill;
    int meets;
} CellSample;

INLINE TileContext own_tile(Grid grid, __global const float *masked_phi, __global const float *dye)
{
    const int across = (grid.cells[0] + TILE_X - 1) / TILE_X, up = (grid.cells[1] + ROWS_Y - 1) / ROWS_Y;
    const int tile = get_global_id(1);
    return (TileContext){
        grid, {tile % across * TILE_X, tile / across % up * ROWS_Y, tile / across / up * ROWS_Z}, masked_phi, dye};
}

INLINE int corner_of(TileContext context, int axis)
{
    return context.corner[axis];
}

INLINE CellSample sample_at(TileContext context, MeshDomain domain, int3 at)
{
    const int x = context.corner[0] + at.x, y = context.corner[1] + at.y, z = context.corner[2] + at.z;
    if ((uint)x >= domain.high[0] || (uint)y >= domain.high[1] || (uint)z >= domain.high[2])
        return (CellSample){context.dye, SOLID_PHI, 0.0f, MEETS_WALL};
    const int index = span_at(context.grid, x, y, z).index;
    const float phi = context.masked_phi[index];
    return (CellSample){context.dye + index, phi, LESSER_OF(GREATER_OF(0.5f - phi, 0.0f), 1.0f),
                        phi == SOLID_PHI ? MEETS_OBSTACLE : MEETS_AIR};
}

INLINE float dye_of(DyeLayout dye_layout, CellSample sample, int channel)
{
    return dye_layout.has_dye ? sample.dye[channel * dye_layout.plane] : 0.0f;
}

INLINE float surface_offset(CellSample behind, CellSample inner, CellSample outer, int direction)
{
    return LESSER_OF(GREATER_OF(inner.phi / (inner.phi - outer.phi), END_GAP), 1.0f - END_GAP);
}

#include "kernels/sim/surface/edge_vertices.cl"

/* `masked_phi` receives φ, or SOLID_PHI where a cell's centre lies in an obstacle. */
__kernel void mark_inside(__global float *masked_phi, __global const float *phi, Grid grid, MeshDomain domain,
                          __global const Shape *obstacles, __global ushort *inside)
{
    const TileContext context = own_tile(grid, masked_phi, 0);
    const Triple cell_size = {{domain.cell_size, domain.cell_size, domain.cell_size}};
    for (int row = get_global_id(0); row < TILE_ROWS; row += get_global_size(0)) {
        const int y = context.corner[1] + row % ROWS_Y, z = context.corner[2] + row / ROWS_Y;
        int bits = 0;
        for (int x = 0; y < grid.cells[1] && z < grid.cells[2] && x < TILE_X && context.corner[0] + x < grid.cells[0];
             x += LANES) {
            const Span span = span_at(grid, context.corner[0] + x, y, z);
            const lanes clearance =
                nearest_shape_within(obstacles, domain.obstacle_count, place_of(span, -1, cell_size), domain.cell_size)
                    .distance;
            const lanes own = clearance > 0.0f ? load(phi + span.index) : SOLID_PHI;
            const lanes bit = 0.5f - own > 0.5f ? to_float((int_lanes)1 << LANE_NUMBERS) : 0.0f;
            store(masked_phi + span.index, own);
            bits |= (int)sum_of_lanes(in_row(grid, span) ? bit : 0.0f) << x;
        }
        inside[get_global_id(1) * TILE_ROWS + row] = bits;
    }
}

__kernel void place_vertices(__global const float *masked_phi, __global const float *dye, int has_dye, Grid grid,
                             MeshDomain domain, __global const RowVertices *rows, __global const MeshCounts *starts,
                             __global RawVertex *raw_vertices, __global float *vertices,
                             __global const MeshTally *tally)
{
    if (tally->made.vertices == 0) return;
    place_tile_vertices(own_tile(grid, masked_phi, dye), (DyeLayout){has_dye, grid.plane}, domain, rows, starts,
                        raw_vertices, vertices);
}
