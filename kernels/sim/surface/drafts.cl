/* Where the surface passes between cells. The file that includes this says what a cell holds: it gives TileContext,
 * Sample and Colouring, and corner_of, sample_at, dye_of and reach. */
#define WATERLINE 0.125f /* cells: the height over which a wall's normal turns into the free surface's */

INLINE int3 step_in(int direction)
{
    const int axis = direction / 2, sign = direction % 2 * 2 - 1;
    return (int3)(axis == 0 ? sign : 0, axis == 1 ? sign : 0, axis == 2 ? sign : 0);
}

/* The walls beside a cell onto which its vertex moves, to make corners square. Where two walls meet, the vertex of only
 * one goes into the corner, so that no triangle collapses. */
INLINE int walls_to_reach(TileContext position, Room room, int3 at, int direction, int meets)
{
    const int cell[3] = {corner_of(position, 0) + at.x, corner_of(position, 1) + at.y, corner_of(position, 2) + at.z};
    const int own_axis = direction / 2;
    int walls = 0;
    FOR_EACH_AXIS (axis) {
        const bool low = cell[axis] == room.low[axis], high = cell[axis] == room.high[axis] - 1;
        const bool leads = meets != MEETS_WALL || own_axis == 1 || axis == 2;
        if (axis != own_axis && leads && low != high) walls |= 1 << (2 * axis + high);
    }
    return walls;
}

/* Cells by which a sideways vertex lies above its cell's centre. */
INLINE float rise(TileContext position, Room room, int3 at, Sample inner, int meets, bool is_top)
{
    if (inner.fill <= 0.5f) return 0.5f * inner.fill - 0.5f;
    if (meets != MEETS_WALL || !is_top) return 0.0f;
    const Sample above = sample_at(position, room, at + step_in(3));
    if (above.meets != MEETS_AIR) return 0.0f;
    return reach(sample_at(position, room, at - step_in(3)), inner, above, 3) - WATERLINE;
}

INLINE void write_dye(__global float *vertex, Colouring colouring, Sample inner, Sample outer, float along)
{
    const float outer_weight = outer.fill * GREATER_OF(along, 0.0f);
    const float share = outer_weight / (outer_weight + inner.fill * (1.0f - along));
    for (int channel = 0; channel < 3; channel++) {
        float dye = dye_of(colouring, inner, channel);
        if (share > 0.0f) dye += share * (dye_of(colouring, outer, channel) - dye);
        vertex[VERTEX_DYE + channel] = dye;
    }
}

INLINE void draft_vertex(TileContext position, Colouring colouring, Room room, int3 at, int direction, bool is_top,
                         __global Draft *draft, __global float *vertex)
{
    const int3 step = step_in(direction);
    const Sample inner = sample_at(position, room, at), outer = sample_at(position, room, at + step);
    const float along =
        outer.meets == MEETS_AIR ? reach(sample_at(position, room, at - step), inner, outer, direction) : 0.5f;
    const float up = step.y ? along * step.y : rise(position, room, at, inner, outer.meets, is_top);
    draft->position[0] = (corner_of(position, 0) + at.x) + (0.5f + along * step.x);
    draft->position[1] = (corner_of(position, 1) + at.y) + (0.5f + up);
    draft->position[2] = (corner_of(position, 2) + at.z) + (0.5f + along * step.z);
    draft->meets = outer.meets;
    draft->direction = direction;
    draft->walls = walls_to_reach(position, room, at, direction, outer.meets);
    write_dye(vertex, colouring, inner, outer, along);
}

INLINE void draft_tile(TileContext position, Colouring colouring, Room room, __global const RowVertices *rows,
                       __global const Amount *starts, __global Draft *drafts, __global float *vertices)
{
    const int first_row = get_global_id(1) * TILE_ROWS;
    for (int row = get_global_id(0); row < TILE_ROWS; row += get_global_size(0)) {
        __global const ushort *leaving = rows[first_row + row].leaving;
        const int end = starts[first_row + row + 1].vertices;
        for (int vertex = starts[first_row + row].vertices, direction = 0; vertex < end; direction++)
            for (int x = 0, bits = leaving[direction]; bits >> x; x++) {
                if (!(bits >> x & 1)) continue;
                draft_vertex(position, colouring, room, (int3)(x, row % ROWS_Y, row / ROWS_Y), direction,
                             leaving[3] >> x & 1, drafts + vertex, vertices + (long)vertex * VERTEX_FLOATS);
                vertex++;
            }
    }
}
