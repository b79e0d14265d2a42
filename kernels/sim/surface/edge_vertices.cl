/* Places the vertices on the edges between cells. The file that includes this one says what a cell holds: it defines
 * the types TileContext, CellSample and DyeLayout, and the functions corner_of, sample_at, dye_of and
 * surface_offset. */
#define WATERLINE 0.125f /* cells: the height over which a wall's normal turns into the free surface's */

INLINE int3 step_in(int direction)
{
    const int axis = direction / 2, sign = direction % 2 * 2 - 1;
    return (int3)(axis == 0 ? sign : 0, axis == 1 ? sign : 0, axis == 2 ? sign : 0);
}

/* The walls beside a cell onto which its vertex will be snapped, to make corners square. Where two walls meet, only the
 * vertex of one goes into the corner, so that no triangle collapses. */
INLINE int walls_to_snap_to(TileContext context, MeshDomain domain, int3 at, int direction, int meets)
{
    const int cell[3] = {corner_of(context, 0) + at.x, corner_of(context, 1) + at.y, corner_of(context, 2) + at.z};
    const int own_axis = direction / 2;
    int walls = 0;
    FOR_EACH_AXIS (axis) {
        const bool low = cell[axis] == domain.low[axis], high = cell[axis] == domain.high[axis] - 1;
        const bool leads = meets != MEETS_WALL || own_axis == 1 || axis == 2;
        if (axis != own_axis && leads && low != high) walls |= 1 << (2 * axis + high);
    }
    return walls;
}

/* How far the vertex of a horizontal edge lies above its cell's centre, in cells. It is lowered in a thin film, and on
 * a wall it is raised to just under the waterline. */
INLINE float vertical_offset(TileContext context, MeshDomain domain, int3 at, CellSample inner, int meets, bool is_top)
{
    if (inner.fill <= 0.5f) return 0.5f * inner.fill - 0.5f;
    if (meets != MEETS_WALL || !is_top) return 0.0f;
    const CellSample above = sample_at(context, domain, at + step_in(3));
    if (above.meets != MEETS_AIR) return 0.0f;
    return surface_offset(sample_at(context, domain, at - step_in(3)), inner, above, 3) - WATERLINE;
}

INLINE void write_dye(__global float *vertex, DyeLayout dye_layout, CellSample inner, CellSample outer, float along)
{
    const float outer_weight = outer.fill * GREATER_OF(along, 0.0f);
    const float share = outer_weight / (outer_weight + inner.fill * (1.0f - along));
    for (int channel = 0; channel < 3; channel++) {
        float dye = dye_of(dye_layout, inner, channel);
        if (share > 0.0f) dye += share * (dye_of(dye_layout, outer, channel) - dye);
        vertex[VERTEX_DYE + channel] = dye;
    }
}

INLINE void place_vertex(TileContext context, DyeLayout dye_layout, MeshDomain domain, int3 at, int direction,
                         bool is_top, __global RawVertex *raw, __global float *vertex)
{
    const int3 step = step_in(direction);
    const CellSample inner = sample_at(context, domain, at), outer = sample_at(context, domain, at + step);
    const float along = outer.meets == MEETS_AIR
                            ? surface_offset(sample_at(context, domain, at - step), inner, outer, direction)
                            : 0.5f;
    const float up = step.y ? along * step.y : vertical_offset(context, domain, at, inner, outer.meets, is_top);
    raw->position[0] = (corner_of(context, 0) + at.x) + (0.5f + along * step.x);
    raw->position[1] = (corner_of(context, 1) + at.y) + (0.5f + up);
    raw->position[2] = (corner_of(context, 2) + at.z) + (0.5f + along * step.z);
    raw->meets = outer.meets;
    raw->direction = direction;
    raw->walls = walls_to_snap_to(context, domain, at, direction, outer.meets);
    write_dye(vertex, dye_layout, inner, outer, along);
}

INLINE void place_tile_vertices(TileContext context, DyeLayout dye_layout, MeshDomain domain,
                                __global const RowVertices *rows, __global const MeshCounts *starts,
                                __global RawVertex *raw_vertices, __global float *vertices)
{
    const int first_row = get_global_id(1) * TILE_ROWS;
    for (int row = get_global_id(0); row < TILE_ROWS; row += get_global_size(0)) {
        __global const ushort *leaving = rows[first_row + row].leaving;
        const int end = starts[first_row + row + 1].vertices;
        for (int vertex = starts[first_row + row].vertices, direction = 0; vertex < end; direction++)
            for (int x = 0, bits = leaving[direction]; bits >> x; x++) {
                if (!(bits >> x & 1)) continue;
                place_vertex(context, dye_layout, domain, (int3)(x, row % ROWS_Y, row / ROWS_Y), direction,
                             leaving[3] >> x & 1, raw_vertices + vertex, vertices + (long)vertex * VERTEX_FLOATS);
                vertex++;
            }
    }
}
