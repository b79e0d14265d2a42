/* A liquid and its obstacles at a moment between two steps. A work item has one cell, vertex or obstacle. */
#undef LANES
#define LANES 1 /* none of these lie in padded rows */

#include "kernels/core/compute/maths.cl"
#include "kernels/core/compute/mesh_tally.h"
#include "kernels/core/scene/shape.h"
#include "kernels/sim/world/inbetween.h"

/* -1 outside the box. The cell is counted from the box's corner. */
INLINE int index_in(BlockBox box, int x, int y, int z)
{
    const bool is_inside = (uint)x < (uint)box.cells[0] && (uint)y < (uint)box.cells[1] && (uint)z < (uint)box.cells[2];
    return is_inside ? (z * box.cells[1] + y) * box.cells[0] + x : -1;
}

/* While a surface crosses a cell at a steady speed, the cell's fill is linear in time. So mixing moves the surface. */
__kernel void mix_block(__global float4 *block, BlockBox box, __global const float4 *earlier, BlockBox earlier_box,
                        float share)
{
    const int cell = get_global_id(0), row = cell / box.cells[0], z = row / box.cells[1];
    if (z >= box.cells[2]) return;
    const int kept =
        index_in(earlier_box, cell % box.cells[0] + box.low[0] - earlier_box.low[0],
                 row % box.cells[1] + box.low[1] - earlier_box.low[1], z + box.low[2] - earlier_box.low[2]);
    if (kept >= 0) block[cell] = earlier[kept] + share * (block[cell] - earlier[kept]);
}

/* The velocity of the liquid round a point, in cells from the box's corner. The block's last channel is 1 in liquid, so
 * it sums the weights. */
INLINE float3 velocity_at(__global const float4 *block, BlockBox box, float3 point)
{
    const float3 from = point - 0.5f;
    const int3 corner = (int3)(round_down(from.x), round_down(from.y), round_down(from.z));
    float4 sum = 0.0f;
#pragma nounroll
    for (int tap = 0; tap < 8; tap++) {
        const int3 cell = corner + (int3)(tap & 1, tap >> 1 & 1, tap >> 2);
        const int index = index_in(box, cell.x, cell.y, cell.z);
        const float weight = (1.0f - magnitude(from.x - cell.x)) * (1.0f - magnitude(from.y - cell.y)) *
                             (1.0f - magnitude(from.z - cell.z));
        if (index >= 0) sum += (weight + 1e-6f) * block[index];
    }
    return sum.w > 0.0f ? sum.xyz / sum.w : (float3)0.0f;
}

INLINE float inner_product(float3 a, float3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* How fast u·n changes along a unit tangent, for each cell. */
INLINE float3 tilt_along(__global const float4 *block, BlockBox box, float3 point, float3 normal, float3 tangent)
{
    const float3 difference = velocity_at(block, box, point + tangent) - velocity_at(block, box, point - tangent);
    return 0.5f * inner_product(difference, normal) * tangent;
}

/* Takes the surface back along the flow by the time `lag`: dx/dt = u, and dn/dt = -(∇u)ᵀn within the tangent plane.
 * A vertex that lies on a wall of the domain, whose sides are `sides`, stays on it. */
__kernel void rewind_vertices(__global const MeshTally *tally, __global float *vertices, __global const float4 *block,
                              BlockBox box, float cell_size, Triple sides, float lag)
{
    if (get_global_id(0) >= tally->made.vertices) return;
    __global float *position = vertices + get_global_id(0) * VERTEX_FLOATS + VERTEX_POSITION;
    __global float *normal_at = position - VERTEX_POSITION + VERTEX_NORMAL;
    const float3 normal = (float3)(normal_at[0], normal_at[1], normal_at[2]);
    const float3 point = (float3)(position[0], position[1], position[2]) / cell_size -
                         (float3)(box.low[0], box.low[1], box.low[2]) - 0.25f * normal;
    const float3 velocity = velocity_at(block, box, point);
    const float moves[3] = {velocity.x, velocity.y, velocity.z};
    UNROLLED_FOR (int axis = 0; axis < 3; axis++) {
        const float gap = lesser(magnitude(position[axis]), magnitude(position[axis] - sides.at[axis]));
        if (gap > 1e-3f * cell_size) position[axis] -= lag * moves[axis];
    }
    if (position[VERTEX_ON_SOLID - VERTEX_POSITION] != 0.0f) return;

    float3 first =
        magnitude(normal.y) < 0.7f ? (float3)(normal.z, 0.0f, -normal.x) : (float3)(normal.y, -normal.x, 0.0f);
    first /= root(inner_product(first, first) + 1e-12f);
    const float3 second = normal.yzx * first.zxy - normal.zxy * first.yzx;
    float3 turned =
        normal + lag / cell_size *
                     (tilt_along(block, box, point, normal, first) + tilt_along(block, box, point, normal, second));
    turned /= root(inner_product(turned, turned) + 1e-12f);
    normal_at[0] = turned.x;
    normal_at[1] = turned.y;
    normal_at[2] = turned.z;
}

INLINE float4 quaternion_of(__global const Shape *shape)
{
    const float sine = sin(0.5f * shape->angle);
    return (float4)(sine * shape->axle[0], sine * shape->axle[1], sine * shape->axle[2], cos(0.5f * shape->angle));
}

/* Takes the poses in `store` back toward the earlier ones. Rotations mix as quaternions, the short way round. */
__kernel void mix_poses(__global Shape *store, __global const Shape *earlier, int count, float share)
{
    if (get_global_id(0) >= count) return;
    __global Shape *shape = store + get_global_id(0);
    __global const Shape *before = earlier + get_global_id(0);
    if (shape->sdf != before->sdf || shape->edition != before->edition) return; /* its box is another one */
    for (int axis = 0; axis < 3; axis++) shape->centre[axis] = blend(before->centre[axis], shape->centre[axis], share);
    const float4 from = quaternion_of(before), to = quaternion_of(shape);
    const float4 mixed = share * to + (1.0f - share) * (dot(from, to) < 0.0f ? -from : from);
    /* The axle keeps its sense, since a 2D shape takes it to be +z. */
    const float3 axle = (float3)(shape->axle[0], shape->axle[1], shape->axle[2]);
    const float sine =
        root(inner_product(mixed.xyz, mixed.xyz)) * (inner_product(mixed.xyz, axle) < 0.0f ? -1.0f : 1.0f);
    if (magnitude(sine) < 1e-9f) return;
    shape->axle[0] = mixed.x / sine;
    shape->axle[1] = mixed.y / sine;
    shape->axle[2] = mixed.z / sine;
    shape->angle = 2.0f * atan2(sine, mixed.w);
    shape->sine = sin(shape->angle);
    shape->versine = 1.0f - cos(shape->angle);
}
