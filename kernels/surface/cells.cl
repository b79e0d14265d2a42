/* The passes that read the water's cells: which are inside, and where the surface passes between them. */
#include "kernels/scene/shape.cl"
#include "kernels/surface/records.h"
#include "kernels/water/tile.cl"

#define THINNEST_FILM 0.04f /* cells */
#define END_GAP 0.0004f     /* cells: keeps apart the vertices round one centre */
#define WATERLINE 0.125f    /* cells: the height over which a wall's normal turns into the free surface's */

/* Water that is less than half a cell deep on a solid would otherwise vanish. */
INLINE int_lanes is_film(Place place, int cell, lanes fill, Room room, __global const Shape *obstacles)
{
    int_lanes film = (fill > THINNEST_FILM) & (fill <= 0.5f);
    if (!any_lane(film)) return film;
    const Around around = look_around(place, cell);
    film &= is_kind(near_plane(&around, PLANE_STATE, 0, -1, 0), CELL_SOLID) &
            (fill > 2.0f * fill_of(near_plane(&around, PLANE_STATE, 0, 1, 0)));
    if (!any_lane(film)) return film;
    Point top = place_of(world_span(place, cell), 1, (Triple){{room.cell_size, room.cell_size, room.cell_size}});
    top.at[1] += fill * room.cell_size;
    /* The mesh follows the true surface of a ball or a stencil, which may lie above the film. */
    for (int i = 0; i < room.obstacle_count; i++)
        if (obstacles[i].radius > 0.0f || obstacles[i].stencil)
            film &= stored_distance(obstacles, obstacles[i], top, room.cell_size) > 0.0f;
    return film;
}

/* A bit for each cell, a word for each row. */
__kernel void mark_inside(TILE_PARAMETERS, Room room, __global const Shape *obstacles, __global ushort *inside)
{
    OPEN_TILE(place);
    __global const int *size = place.tile->size;
    for (int row = get_global_id(0); row < TILE_ROWS; row += get_global_size(0)) {
        const bool exists = row % ROWS_Y < size[1] && row / ROWS_Y < size[2];
        int bits = 0;
        for (int x = 0; exists && x < size[0]; x += LANES) {
            const int cell = row * TILE_X + x;
            const lanes fill = fill_of(load(PLANE(own_floats(place, cell), PLANE_STATE)));
            const int_lanes is_inside = (fill > 0.5f) | is_film(place, cell, fill, room, obstacles);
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
INLINE Sample sample_at(Place place, Room room, int3 at)
{
    __global const int *corner = place.tile->corner;
    const int x = corner[0] + at.x, y = corner[1] + at.y, z = corner[2] + at.z;
    if (x < room.low[0] || x >= room.high[0] || y < room.low[1] || y >= room.high[1] || z < room.low[2] ||
        z >= room.high[2])
        return (Sample){0, 0.0f, MEETS_WALL};
    const int tile = (at.x + TILE_X) / TILE_X + (at.y + ROWS_Y) / ROWS_Y * 3 + (at.z + ROWS_Z) / ROWS_Z * 9;
    const int row = (at.y & (ROWS_Y - 1)) + (at.z & (ROWS_Z - 1)) * ROWS_Y;
    const Floats floats = place.near[tile] + row * place.row_floats + (at.x & (TILE_X - 1));
    const int state = as_int(*PLANE(floats, PLANE_STATE));
    return (Sample){floats, state & CELL_WET ? as_float(state & ~CELL_FLAGS) : 0.0f,
                    (state & CELL_KIND) == CELL_SOLID ? MEETS_OBSTACLE : MEETS_AIR};
}

INLINE int3 step_in(int direction)
{
    const int axis = direction / 2, sign = direction % 2 * 2 - 1;
    return (int3)(axis == 0 ? sign : 0, axis == 1 ? sign : 0, axis == 2 ? sign : 0);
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

/* The walls beside a cell onto which its vertex moves, to make corners square. Where two walls meet, the vertex of only
 * one goes into the corner, so that no triangle collapses. */
INLINE int walls_to_reach(Place place, Room room, int3 at, int direction, int meets)
{
    const int cell[3] = {place.tile->corner[0] + at.x, place.tile->corner[1] + at.y, place.tile->corner[2] + at.z};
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
INLINE float rise(Place place, Room room, int3 at, Sample inner, int meets, bool is_top)
{
    if (inner.fill <= 0.5f) return 0.5f * inner.fill - 0.5f;
    if (meets != MEETS_WALL || !is_top) return 0.0f;
    const Sample above = sample_at(place, room, at + step_in(3));
    if (above.meets != MEETS_AIR) return 0.0f;
    return reach(sample_at(place, room, at - step_in(3)), inner, above, 3) - WATERLINE;
}

INLINE void write_dye(__global float *vertex, Layout layout, Sample inner, Sample outer, float along)
{
    const float outer_weight = outer.fill * GREATER_OF(along, 0.0f);
    const float share = outer_weight / (outer_weight + inner.fill * (1.0f - along));
    for (int channel = 0; channel < 3; channel++) {
        float dye = layout.colour ? *PLANE(inner.floats, layout.colour + channel) : 0.0f;
        if (layout.colour && share > 0.0f) dye += share * (*PLANE(outer.floats, layout.colour + channel) - dye);
        vertex[VERTEX_DYE + channel] = dye;
    }
}

INLINE void draft_vertex(Place place, Layout layout, Room room, int3 at, int direction, bool is_top,
                         __global Draft *draft, __global float *vertex)
{
    const int3 step = step_in(direction);
    const Sample inner = sample_at(place, room, at), outer = sample_at(place, room, at + step);
    const float along =
        outer.meets == MEETS_AIR ? reach(sample_at(place, room, at - step), inner, outer, direction) : 0.5f;
    const float up = step.y ? along * step.y : rise(place, room, at, inner, outer.meets, is_top);
    __global const int *corner = place.tile->corner;
    draft->place[0] = (corner[0] + at.x) + (0.5f + along * step.x);
    draft->place[1] = (corner[1] + at.y) + (0.5f + up);
    draft->place[2] = (corner[2] + at.z) + (0.5f + along * step.z);
    draft->meets = outer.meets;
    draft->direction = direction;
    draft->walls = walls_to_reach(place, room, at, direction, outer.meets);
    write_dye(vertex, layout, inner, outer, along);
}

__kernel void draft_vertices(TILE_PARAMETERS, Room room, __global const RowVertices *rows,
                             __global const Amount *starts, __global Draft *drafts, __global float *vertices)
{
    const int first_row = get_global_id(1) * TILE_ROWS;
    OPEN_TILE(place);
    for (int row = get_global_id(0); row < TILE_ROWS; row += get_global_size(0)) {
        __global const ushort *leaving = rows[first_row + row].leaving;
        const int end = starts[first_row + row + 1].vertices;
        for (int vertex = starts[first_row + row].vertices, direction = 0; vertex < end; direction++)
            for (int x = 0, bits = leaving[direction]; bits >> x; x++) {
                if (!(bits >> x & 1)) continue;
                draft_vertex(place, layout, room, (int3)(x, row % ROWS_Y, row / ROWS_Y), direction, leaving[3] >> x & 1,
                             drafts + vertex, vertices + (long)vertex * VERTEX_FLOATS);
                vertex++;
            }
    }
}
