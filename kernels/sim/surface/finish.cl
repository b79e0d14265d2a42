/* From drafts to vertices: normals, and the last move onto walls and obstacles. A work item has a vertex. */
#undef LANES
#define LANES 1 /* vertices do not lie in rows */

#include "kernels/core/scene/shape.cl"
#include "kernels/sim/surface/records.h"

/* Flat triangles cut off a curved surface, as does the mean over a cell. This share of curvature × spacing² is lost. */
#define BULGE 0.45f
#define GREATEST_BULGE 0.4f /* cells */
#define CROWDED 0.05f       /* cells; neighbours nearer than this count alike */

INLINE float3 read_three(__global const float *from)
{
    return (float3)(from[0], from[1], from[2]);
}

INLINE void write_three(__global float *to, float3 value)
{
    to[0] = value.x;
    to[1] = value.y;
    to[2] = value.z;
}

INLINE float inner_product(float3 a, float3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

INLINE float3 unit_or(float3 vector, float3 otherwise)
{
    const float square = inner_product(vector, vector);
    return square > 1e-20f ? vector * (1.0f / root(square)) : otherwise;
}

INLINE float3 heading(int direction)
{
    const float sign = direction % 2 * 2 - 1;
    return (float3)(direction / 2 == 0 ? sign : 0.0f, direction / 2 == 1 ? sign : 0.0f,
                    direction / 2 == 2 ? sign : 0.0f);
}

/* A vertex stands in for those of its neighbours that are not free, so walls bend no normal. */
INLINE int free_neighbour(__global const Draft *drafts, int vertex, int quarter)
{
    const int neighbour = drafts[vertex].ring[quarter];
    return drafts[neighbour].meets == MEETS_AIR ? neighbour : vertex;
}

/* The nearer of two opposite neighbours counts for more, so that uneven spacing tilts no normal on a curve. */
INLINE float share_of_first(float3 to_first, float3 to_second)
{
    const float first = root(inner_product(to_first, to_first)), second = root(inner_product(to_second, to_second));
    return (second + CROWDED) / (first + second + 2.0f * CROWDED);
}

/* Each normal is as long as its ring is large, so that crowded vertices count for little in what follows. */
__kernel void find_normals(int count, __global Draft *drafts)
{
    const int vertex = get_global_id(0);
    if (vertex >= count || drafts[vertex].meets != MEETS_AIR) return;
    float3 ring[RING];
    UNROLLED_FOR (int quarter = 0; quarter < RING; quarter++)
        ring[quarter] = read_three(drafts[free_neighbour(drafts, vertex, quarter)].position);
    const float3 a = ring[2] - ring[0], b = ring[3] - ring[1];
    write_three(drafts[vertex].normal, a.yzx * b.zxy - a.zxy * b.yzx);
    const float3 position = read_three(drafts[vertex].position);
    UNROLLED_FOR (int pair = 0; pair < 2; pair++)
        drafts[vertex].shares[pair] = share_of_first(ring[pair] - position, ring[pair + 2] - position);
}

/* Goes from the drafts to the vertices, or back. */
__kernel void smooth_normals(int count, __global Draft *drafts, __global float *vertices, int back)
{
    const int vertex = get_global_id(0);
    if (vertex >= count || drafts[vertex].meets != MEETS_AIR) return;
    __global float *in_drafts = drafts->normal, *in_vertices = vertices + VERTEX_NORMAL;
    const long draft_floats = sizeof(Draft) / sizeof(float);
    __global const float *from = back ? in_vertices : in_drafts;
    const long stride = back ? VERTEX_FLOATS : draft_floats;
    float3 sum = read_three(from + vertex * stride);
    UNROLLED_FOR (int pair = 0; pair < 2; pair++) {
        const int first = free_neighbour(drafts, vertex, pair), second = free_neighbour(drafts, vertex, pair + 2);
        const float share = drafts[vertex].shares[pair];
        sum += share * read_three(from + first * stride) + (1.0f - share) * read_three(from + second * stride);
    }
    write_three(back ? in_drafts + vertex * draft_floats : in_vertices + (long)vertex * VERTEX_FLOATS,
                unit_or(sum, heading(drafts[vertex].direction)));
}

/* Cells, outward. */
INLINE float bulge(__global const Draft *drafts, int vertex)
{
    const float3 position = read_three(drafts[vertex].position), normal = read_three(drafts[vertex].normal);
    float sum = 0.0f;
    UNROLLED_FOR (int quarter = 0; quarter < RING; quarter++) {
        __global const Draft *other = drafts + free_neighbour(drafts, vertex, quarter);
        sum += inner_product(read_three(other->normal) - normal, read_three(other->position) - position);
    }
    return within(sum * (BULGE / RING), -GREATEST_BULGE, GREATEST_BULGE);
}

/* Both in cells. */
INLINE float distance_to(__global const Shape *obstacles, int index, Room room, float3 position)
{
    const float3 metres = position * room.cell_size;
    Shape shape = obstacles[index];
    shape.growth = 0.0f; /* the water is to reach the mesh that is drawn */
    return stored_distance(obstacles, shape, (Point){{metres.x, metres.y, metres.z}}, FLT_MAX) / room.cell_size;
}

typedef struct {
    float distance; /* cells */
    float3 away;
    bool is_box;
} Clearance;

/* The water rests on the faces of solid cells. These miss a ball by as much one way as the other, but a box's side by
 * the same amount all over, which would change the volume of a thin sheet. So a box counts as the cells it makes solid.
 */
INLINE float distance_to_cells(float3 position, float distance, float3 away)
{
    const float3 nearest = position - (distance - 0.002f) * away + 0.5f;
    const float3 corner = (float3)(round_down(nearest.x), round_down(nearest.y), round_down(nearest.z));
    return inner_product(position - corner, away);
}

INLINE Clearance clearance_at(__global const Shape *obstacles, Room room, float3 position)
{
    int nearest = 0;
    float least = FLT_MAX;
    for (int i = 0; i < room.obstacle_count; i++) {
        const float distance = distance_to(obstacles, i, room, position);
        if (distance < least) least = distance, nearest = i;
    }
    float slope[3];
    FOR_EACH_AXIS (axis) {
        const float3 step = 0.1f * heading(2 * axis + 1);
        slope[axis] = distance_to(obstacles, nearest, room, position + step) -
                      distance_to(obstacles, nearest, room, position - step);
    }
    const float3 away = unit_or((float3)(slope[0], slope[1], slope[2]), 0.0f);
    __global const Shape *shape = obstacles + nearest;
    const bool is_box = shape->radius == 0.0f && !shape->sdf && shape->angle == 0.0f && !shape->has_moved;
    return (Clearance){is_box ? distance_to_cells(position, least, away) : least, away, is_box};
}

/* The move along `path` that reaches the obstacle, if one of at most `limit` cells does. */
INLINE float3 move_to_obstacle(Clearance clearance, float3 path, float limit)
{
    const float closing = -inner_product(path, clearance.away);
    return closing > 0.01f ? path * within(clearance.distance / closing, -limit, limit) : (float3)0.0f;
}

INLINE bool borders_on(__global const Draft *drafts, int vertex, int meets)
{
    bool found = false;
    UNROLLED_FOR (int quarter = 0; quarter < RING; quarter++)
        found |= drafts[drafts[vertex].ring[quarter]].meets == meets;
    return found;
}

INLINE float3 free_place(__global const Draft *drafts, int vertex, __global const Shape *obstacles, Room room)
{
    const float3 position = read_three(drafts[vertex].position), normal = read_three(drafts[vertex].normal);
    if (room.obstacle_count && borders_on(drafts, vertex, MEETS_OBSTACLE)) {
        /* The free surface goes straight on until it meets the obstacle. */
        const Clearance clearance = clearance_at(obstacles, room, position);
        const float3 path = unit_or(normal * inner_product(normal, clearance.away) - clearance.away, 0.0f);
        return position + move_to_obstacle(clearance, path, 1.0f);
    }
    return drafts[vertex].walls ? position : position + bulge(drafts, vertex) * normal;
}

INLINE float onto_walls(float position, Room room, int walls, int axis)
{
    const float low = room.low[axis], high = room.high[axis];
    return walls >> 2 * axis & 1 ? low : walls >> 2 * axis & 2 ? high : within(position, low, high);
}

__kernel void finish_vertices(int count, Room room, __global const Shape *obstacles, __global const Draft *drafts,
                              __global float *vertices)
{
    const int vertex = get_global_id(0);
    if (vertex >= count) return;
    __global const Draft *draft = drafts + vertex;
    float3 position = read_three(draft->position), normal = heading(draft->direction);
    if (draft->meets == MEETS_AIR) {
        position = free_place(drafts, vertex, obstacles, room);
        normal = read_three(draft->normal);
    } else if (draft->meets == MEETS_OBSTACLE && room.obstacle_count) {
        const Clearance clearance = clearance_at(obstacles, room, position);
        if (!clearance.is_box) {
            position += move_to_obstacle(clearance, normal, 0.499f);
            normal = unit_or(-clearance.away, normal);
        }
    }
    position = (float3)(onto_walls(position.x, room, draft->walls, 0), onto_walls(position.y, room, draft->walls, 1),
                        onto_walls(position.z, room, draft->walls, 2));
    __global float *to = vertices + (long)vertex * VERTEX_FLOATS;
    write_three(to + VERTEX_POSITION, position * room.cell_size);
    write_three(to + VERTEX_NORMAL, normal);
    to[VERTEX_ON_SOLID] =
        draft->meets == MEETS_WALL ? room.solid_walls >> draft->direction & 1 : draft->meets == MEETS_OBSTACLE;
}
