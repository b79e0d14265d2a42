/* Finishes the vertices: finds and smooths their normals, and snaps them onto walls and obstacles. A work item has one
 * vertex. */
#undef LANES
#define LANES 1 /* vertices do not lie in rows */

#include "kernels/core/scene/shape.cl"
#include "kernels/sim/surface/records.h"

/* Flat triangles cut inside a curved surface, and so does averaging over a cell. Vertices move out again by this share
 * of curvature × spacing². */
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

INLINE float3 unit_direction(int direction)
{
    const float sign = direction % 2 * 2 - 1;
    return (float3)(direction / 2 == 0 ? sign : 0.0f, direction / 2 == 1 ? sign : 0.0f,
                    direction / 2 == 2 ? sign : 0.0f);
}

/* A neighbour on the free surface. The vertex itself replaces a neighbour on a solid, so that walls bend no normal. */
INLINE int free_neighbour(__global const RawVertex *raw_vertices, int vertex, int quarter)
{
    const int neighbour = raw_vertices[vertex].ring[quarter];
    return raw_vertices[neighbour].meets == MEETS_AIR ? neighbour : vertex;
}

/* The nearer of two opposite neighbours counts for more, so that uneven spacing tilts no normal on a curve. */
INLINE float share_of_first(float3 to_first, float3 to_second)
{
    const float first = root(inner_product(to_first, to_first)), second = root(inner_product(to_second, to_second));
    return (second + CROWDED) / (first + second + 2.0f * CROWDED);
}

/* A normal's length is proportional to its one-ring's area, so that crowded vertices count for little in smoothing. */
__kernel void find_normals(__global const MeshTally *tally, __global RawVertex *raw_vertices)
{
    const int vertex = get_global_id(0);
    if (vertex >= tally->made.vertices || raw_vertices[vertex].meets != MEETS_AIR) return;
    float3 ring[RING];
    UNROLLED_FOR (int quarter = 0; quarter < RING; quarter++)
        ring[quarter] = read_three(raw_vertices[free_neighbour(raw_vertices, vertex, quarter)].position);
    const float3 a = ring[2] - ring[0], b = ring[3] - ring[1];
    write_three(raw_vertices[vertex].normal, a.yzx * b.zxy - a.zxy * b.yzx);
    const float3 position = read_three(raw_vertices[vertex].position);
    UNROLLED_FOR (int pair = 0; pair < 2; pair++)
        raw_vertices[vertex].shares[pair] = share_of_first(ring[pair] - position, ring[pair + 2] - position);
}

/* One pass of Laplacian smoothing of the normals, from the raw vertices to the final ones, or `back`. */
__kernel void smooth_normals(__global const MeshTally *tally, __global RawVertex *raw_vertices,
                             __global float *vertices, int back)
{
    const int vertex = get_global_id(0);
    if (vertex >= tally->made.vertices || raw_vertices[vertex].meets != MEETS_AIR) return;
    __global float *in_raw = raw_vertices->normal, *in_vertices = vertices + VERTEX_NORMAL;
    const long raw_floats = sizeof(RawVertex) / sizeof(float);
    __global const float *from = back ? in_vertices : in_raw;
    const long stride = back ? VERTEX_FLOATS : raw_floats;
    float3 sum = read_three(from + vertex * stride);
    UNROLLED_FOR (int pair = 0; pair < 2; pair++) {
        const int first = free_neighbour(raw_vertices, vertex, pair),
                  second = free_neighbour(raw_vertices, vertex, pair + 2);
        const float share = raw_vertices[vertex].shares[pair];
        sum += share * read_three(from + first * stride) + (1.0f - share) * read_three(from + second * stride);
    }
    write_three(back ? in_raw + vertex * raw_floats : in_vertices + (long)vertex * VERTEX_FLOATS,
                unit_or(sum, unit_direction(raw_vertices[vertex].direction)));
}

/* The curvature correction along the normal, in cells. */
INLINE float bulge(__global const RawVertex *raw_vertices, int vertex)
{
    const float3 position = read_three(raw_vertices[vertex].position), normal = read_three(raw_vertices[vertex].normal);
    float sum = 0.0f;
    UNROLLED_FOR (int quarter = 0; quarter < RING; quarter++) {
        __global const RawVertex *other = raw_vertices + free_neighbour(raw_vertices, vertex, quarter);
        sum += inner_product(read_three(other->normal) - normal, read_three(other->position) - position);
    }
    return within(sum * (BULGE / RING), -GREATEST_BULGE, GREATEST_BULGE);
}

/* The signed distance to one obstacle. The position and the result are in cells. */
INLINE float distance_to(__global const Shape *obstacles, int index, MeshDomain domain, float3 position)
{
    const float3 metres = position * domain.cell_size;
    Shape shape = obstacles[index];
    shape.growth = 0.0f; /* the water is to reach the mesh that is drawn */
    return stored_distance(obstacles, shape, (Point){{metres.x, metres.y, metres.z}}, FLT_MAX) / domain.cell_size;
}

typedef struct {
    float distance; /* cells */
    float3 away;
    bool is_box;
} Clearance;

/* The liquid rests on the faces of solid cells. Those miss a sphere by as much one way as the other, but miss a box's
 * side by the same amount all over, which would change the volume of a thin sheet. So the distance to a box is measured
 * to the cells that it makes solid. */
INLINE float distance_to_cells(float3 position, float distance, float3 away)
{
    const float3 nearest = position - (distance - 0.002f) * away + 0.5f;
    const float3 corner = (float3)(round_down(nearest.x), round_down(nearest.y), round_down(nearest.z));
    return inner_product(position - corner, away);
}

INLINE Clearance clearance_at(__global const Shape *obstacles, MeshDomain domain, float3 position)
{
    int nearest = 0;
    float least = FLT_MAX;
    for (int i = 0; i < domain.obstacle_count; i++) {
        const float distance = distance_to(obstacles, i, domain, position);
        if (distance < least) {
            least = distance;
            nearest = i;
        }
    }
    float slope[3];
    FOR_EACH_AXIS (axis) {
        const float3 step = 0.1f * unit_direction(2 * axis + 1);
        slope[axis] = distance_to(obstacles, nearest, domain, position + step) -
                      distance_to(obstacles, nearest, domain, position - step);
    }
    const float3 away = unit_or((float3)(slope[0], slope[1], slope[2]), 0.0f);
    __global const Shape *shape = obstacles + nearest;
    const bool is_box = SHAPE_IS_BOX(*shape) && shape->angle == 0.0f && !shape->has_moved;
    return (Clearance){is_box ? distance_to_cells(position, least, away) : least, away, is_box};
}

/* The move along `path` that reaches the obstacle, if one of at most `limit` cells does. */
INLINE float3 move_to_obstacle(Clearance clearance, float3 path, float limit)
{
    const float closing = -inner_product(path, clearance.away);
    return closing > 0.01f ? path * within(clearance.distance / closing, -limit, limit) : (float3)0.0f;
}

INLINE bool borders_on(__global const RawVertex *raw_vertices, int vertex, int meets)
{
    bool found = false;
    UNROLLED_FOR (int quarter = 0; quarter < RING; quarter++)
        found |= raw_vertices[raw_vertices[vertex].ring[quarter]].meets == meets;
    return found;
}

INLINE float3 free_surface_position(__global const RawVertex *raw_vertices, int vertex, __global const Shape *obstacles,
                                    MeshDomain domain)
{
    const float3 position = read_three(raw_vertices[vertex].position), normal = read_three(raw_vertices[vertex].normal);
    if (domain.obstacle_count && borders_on(raw_vertices, vertex, MEETS_OBSTACLE)) {
        /* The free surface goes straight on until it meets the obstacle. */
        const Clearance clearance = clearance_at(obstacles, domain, position);
        const float3 path = unit_or(normal * inner_product(normal, clearance.away) - clearance.away, 0.0f);
        return position + move_to_obstacle(clearance, path, 1.0f);
    }
    return raw_vertices[vertex].walls ? position : position + bulge(raw_vertices, vertex) * normal;
}

INLINE float snap_to_walls(float position, MeshDomain domain, int walls, int axis)
{
    const float low = domain.low[axis], high = domain.high[axis];
    return walls >> 2 * axis & 1 ? low : walls >> 2 * axis & 2 ? high : within(position, low, high);
}

__kernel void finish_vertices(__global const MeshTally *tally, MeshDomain domain, __global const Shape *obstacles,
                              __global const RawVertex *raw_vertices, __global float *vertices)
{
    const int vertex = get_global_id(0);
    if (vertex >= tally->made.vertices) return;
    __global const RawVertex *raw = raw_vertices + vertex;
    float3 position = read_three(raw->position), normal = unit_direction(raw->direction);
    if (raw->meets == MEETS_AIR) {
        position = free_surface_position(raw_vertices, vertex, obstacles, domain);
        normal = read_three(raw->normal);
    } else if (raw->meets == MEETS_OBSTACLE && domain.obstacle_count) {
        const Clearance clearance = clearance_at(obstacles, domain, position);
        if (!clearance.is_box) {
            position += move_to_obstacle(clearance, normal, 0.499f);
            normal = unit_or(-clearance.away, normal);
        }
    }
    position =
        (float3)(snap_to_walls(position.x, domain, raw->walls, 0), snap_to_walls(position.y, domain, raw->walls, 1),
                 snap_to_walls(position.z, domain, raw->walls, 2));
    __global float *to = vertices + (long)vertex * VERTEX_FLOATS;
    write_three(to + VERTEX_POSITION, position * domain.cell_size);
    write_three(to + VERTEX_NORMAL, normal);
    to[VERTEX_ON_SOLID] =
        raw->meets == MEETS_WALL ? domain.solid_walls >> raw->direction & 1 : raw->meets == MEETS_OBSTACLE;
}
