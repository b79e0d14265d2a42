/* Voxelises a deforming mesh, in the three steps of src/sim/shapes/voxelise.c, and gives each texel a velocity.
 * `vertices` holds the positions and then the velocities, in `units`. */
#include "kernels/core/compute/work_group.cl"
#include "kernels/sim/shapes/distance_transform.cl"
#include "kernels/sim/shapes/voxelise.h"

#define SUBTEXELS 4096 /* vertices snap to this fraction of a texel, so that the edge function is exact */

/* PoCL calls the built-in geometric functions out of line. */
INLINE float dot3(float3 a, float3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

INLINE float3 cross3(float3 a, float3 b)
{
    return a.yzx * b.zxy - a.zxy * b.yzx;
}

INLINE float3 vertex_at(__global const short *vertices, int index, float unit)
{
    return unit * (float3)(vertices[3 * index], vertices[3 * index + 1], vertices[3 * index + 2]);
}

INLINE int ceiling_of(float value)
{
    return (int)value + ((int)value < value);
}

/* A triangle, prepared for distance queries. The normal is a unit vector, or zero. */
typedef struct {
    float3 corners[3], edges[3], inward[3], normal;
    float per_length_squared[3];
} Facet;

INLINE void make_facet(Facet *facet, __global const short *vertices, int4 triangle, float unit)
{
    facet->corners[0] = vertex_at(vertices, triangle.x, unit);
    facet->corners[1] = vertex_at(vertices, triangle.y, unit);
    facet->corners[2] = vertex_at(vertices, triangle.z, unit);
    UNROLLED_FOR (int k = 0; k < 3; k++) facet->edges[k] = facet->corners[(k + 1) % 3] - facet->corners[k];
    const float3 normal = cross3(facet->edges[2], facet->edges[0]);
    const float square = dot3(normal, normal);
    facet->normal = normal * (square < 1e-10f ? 0.0f : 1.0f / sqrt(square));
    UNROLLED_FOR (int k = 0; k < 3; k++) {
        facet->inward[k] = cross3(facet->normal, facet->edges[k]);
        facet->per_length_squared[k] = 1.0f / (dot3(facet->edges[k], facet->edges[k]) + 1e-20f);
    }
}

INLINE float height_above(const Facet *facet, float3 point)
{
    return dot3(facet->normal, point - facet->corners[0]);
}

INLINE float squared_distance(const Facet *facet, float3 point)
{
    float least = FLT_MAX;
    UNROLLED_FOR (int k = 0; k < 3; k++) {
        const float3 from_corner = point - facet->corners[k];
        if (dot3(from_corner, facet->inward[k]) > 0.0f) continue;
        const float along = dot3(from_corner, facet->edges[k]) * facet->per_length_squared[k];
        const float3 from_edge = from_corner - facet->edges[k] * LESSER_OF(GREATER_OF(along, 0.0f), 1.0f);
        least = LESSER_OF(least, dot3(from_edge, from_edge));
    }
    return least < FLT_MAX ? least : height_above(facet, point) * height_above(facet, point);
}

/* The texels within `margin` of the corners along one axis; both ends are included. */
INLINE int2 texel_range(float a, float b, float c, float margin, int side)
{
    const int low = ceiling_of(LESSER_OF(LESSER_OF(a, b), c) - margin);
    const int high = -ceiling_of(-GREATER_OF(GREATER_OF(a, b), c) - margin);
    return (int2)(GREATER_OF(low, 0), LESSER_OF(high, side - 1));
}

#define RANGE_OF(corners, axis, margin, side)                                                                          \
    texel_range(corners[0].axis, corners[1].axis, corners[2].axis, margin, side)

INLINE int2 within_slab(int2 ys, int2 slab)
{
    return (int2)(GREATER_OF(ys.x, slab.x), LESSER_OF(ys.y, slab.y));
}

INLINE void mark_narrow_band(__global int *keys, const Facet *facet, int index, VoxelVolume volume, int2 ys)
{
    const float band = volume.band, step = band / DISTANCE_STEPS;
    const int2 xs = RANGE_OF(facet->corners, x, band, volume.sides[0]),
               zs = RANGE_OF(facet->corners, z, band, volume.sides[2]);
    const float3 middle = facet->corners[0] + 0.5f * facet->edges[0], to_third = facet->corners[2] - middle;
    const float reach = band + sqrt(GREATER_OF(0.25f / facet->per_length_squared[0], dot3(to_third, to_third)));
    for (int z = zs.x; z <= zs.y; z++)
        for (int y = ys.x; y <= ys.y; y++)
            for (int x = xs.x; x <= xs.y; x++) {
                __global int *key = keys + (z * volume.sides[1] + y) * volume.sides[0] + x;
                const float3 point = (float3)(x, y, z);
                /* A lone work item may read the key, and skip a triangle that cannot be nearer. */
                const float limit = LANES > 1 && *key ? band - step * (*key >> TRIANGLE_BITS) : band;
                const float height = height_above(facet, point);
                if (height * height >= limit * limit || dot3(point - middle, point - middle) > reach * reach) continue;
                const float square = squared_distance(facet, point);
                if (square < limit * limit)
                    group_max(key, (int)((band - sqrt(square)) / step) << TRIANGLE_BITS | (index + 1));
            }
}

/* The edge function (Pineda 1988): twice the signed area of an edge and a point, seen along z. A point on the edge
 * belongs to just one of its two triangles, so a closed mesh has no cracks. */
INLINE float edge_function(float3 from, float3 to, int x, int y)
{
    const long from_x = (long)(from.x * SUBTEXELS), from_y = (long)(from.y * SUBTEXELS);
    const long right = (long)(to.x * SUBTEXELS) - from_x, up = (long)(to.y * SUBTEXELS) - from_y;
    const long area = right * (y * SUBTEXELS - from_y) - up * (x * SUBTEXELS - from_x);
    return area ? (float)area : (right ? right : up) < 0 ? -1e-20f : 1e-20f;
}

/* Adds ±1 where each column along z crosses the triangle. The prefix sum along the column is the winding number. */
INLINE void add_crossings(__global int *winding, const float3 corners[3], VoxelVolume volume, int2 slab)
{
    const int2 xs = RANGE_OF(corners, x, 1.0f / SUBTEXELS, volume.sides[0]),
               ys = within_slab(RANGE_OF(corners, y, 1.0f / SUBTEXELS, volume.sides[1]), slab);
    for (int y = ys.x; y <= ys.y; y++)
        for (int x = xs.x; x <= xs.y; x++) {
            float sum = 0.0f, depth = 0.0f;
            int signs = 0;
            UNROLLED_FOR (int k = 0; k < 3; k++) {
                const float area = edge_function(corners[(k + 1) % 3], corners[(k + 2) % 3], x, y);
                signs += area > 0.0f ? 1 : -1;
                sum += area;
                depth += area * corners[k].z;
            }
            /* A triangle that has snapped to a point has no area. */
            if (signs * signs < 9 || sum * sum < 0.25f) continue;
            const int z = ceiling_of(GREATER_OF(depth / sum, 0.0f));
            if (z < volume.sides[2])
                group_add(winding + (z * volume.sides[1] + y) * volume.sides[0] + x,
                          volume.is_flattened ? 1 : signs / 3);
        }
}

/* `keys` and `winding` start as zeros. Global id 1 picks a slab of rows along y, which lets a CPU's cores share the
 * work without atomics. */
__kernel void scatter_triangles(__global int *keys, __global int *winding, __global const short *vertices,
                                __global const int4 *triangles, VoxelVolume volume)
{
    const int slabs = get_global_size(1), own = get_global_id(1);
    const int2 slab = (int2)(own * volume.sides[1] / slabs, (own + 1) * volume.sides[1] / slabs - 1);
    for (int index = get_global_id(0); index < volume.triangle_count; index += get_global_size(0)) {
        const int4 triangle = triangles[index];
        const float unit = volume.units[0];
        const float3 corners[3] = {vertex_at(vertices, triangle.x, unit), vertex_at(vertices, triangle.y, unit),
                                   vertex_at(vertices, triangle.z, unit)};
        const int2 ys = within_slab(RANGE_OF(corners, y, volume.band, volume.sides[1]), slab);
        if (ys.x > ys.y) continue;
        Facet facet;
        make_facet(&facet, vertices, triangle, unit);
        mark_narrow_band(keys, &facet, index, volume, ys);
        if (index >= volume.first_closed || volume.is_flattened) add_crossings(winding, corners, volume, slab);
    }
}

/* Interpolates the triangle's vertex velocities, by the clamped barycentric coordinates of the point's projection. */
INLINE float3 velocity_near(const Facet *facet, __global const short *velocities, int4 triangle, float unit,
                            float3 point)
{
    float weights[3];
    UNROLLED_FOR (int k = 0; k < 3; k++) {
        const float area = dot3(point - facet->corners[(k + 1) % 3], facet->inward[(k + 1) % 3]);
        weights[k] = GREATER_OF(area, 1e-12f);
    }
    return (weights[0] * vertex_at(velocities, triangle.x, unit) +
            weights[1] * vertex_at(velocities, triangle.y, unit) +
            weights[2] * vertex_at(velocities, triangle.z, unit)) /
           (weights[0] + weights[1] + weights[2]);
}

/* Walks each column along z. Writes the distance to the nearest triangle and that triangle's velocity; texels deeper
 * inside repeat the velocity of the one before. Those just outside become the seeds of the distance transform. */
__kernel void measure_band(__global float *texels, int offset, __global float *squares, __global int *winding,
                           __global const int *keys, __global const short *vertices, __global const int4 *triangles,
                           VoxelVolume volume)
{
    const int y = get_global_id(1), layer = volume.sides[0] * volume.sides[1], count = layer * volume.sides[2];
    for (int x = get_global_id(0); x < volume.sides[0]; x += get_global_size(0)) {
        float3 velocity = 0.0f;
        for (int z = 0, turns = 0; z < volume.sides[2]; z++) {
            const int at = z * layer + y * volume.sides[0] + x;
            float square = volume.band * volume.band;
            winding[at] = turns += winding[at];
            if (keys[at]) {
                const int4 triangle = triangles[(keys[at] & ((1 << TRIANGLE_BITS) - 1)) - 1];
                Facet facet;
                make_facet(&facet, vertices, triangle, volume.units[0]);
                square = squared_distance(&facet, (float3)(x, y, z));
                velocity = velocity_near(&facet, vertices + 3 * volume.vertex_count, triangle, volume.units[1],
                                         (float3)(x, y, z));
            } else if (!turns) {
                velocity = 0.0f;
            }
            squares[at] = !turns && square <= 1.0f ? 0.0f : UNREACHED;
            __global float *texel = texels + offset + at;
            texel[0] = sqrt(square);
            texel[count] = velocity.x;
            texel[2 * count] = velocity.y;
            texel[3 * count] = velocity.z;
        }
    }
}

/* Where pieces overlap, triangles run through the inside. So the depth also counts from the nearest outside texel. A
 * single layer has no columns, so there the deep texels repeat the velocity along x. */
__kernel void finish_mesh_sdf(__global float *texels, int offset, __global const float *squares,
                              __global const int *winding, __global const int *keys, VoxelVolume volume)
{
    const int count = volume.sides[0] * volume.sides[1] * volume.sides[2];
    const float widest = volume.sides[0] + volume.sides[1] + volume.sides[2];
    for (int y = get_global_id(0); y < volume.sides[1]; y += get_global_size(0))
        for (int x = 0; x < volume.sides[0]; x++) {
            const int at = (get_global_id(1) * volume.sides[1] + y) * volume.sides[0] + x;
            __global float *texel = texels + offset + at;
            const float exact = *texel, rough = LESSER_OF(sqrt(squares[at]), widest);
            const float depth = rough - (volume.is_flattened ? 0.5f : 1.0f);
            *texel = winding[at] ? -GREATER_OF(exact, depth) : keys[at] ? exact : GREATER_OF(exact, rough + 0.5f);
            if (volume.sides[2] > 1 || x == 0 || keys[at] || !winding[at]) continue;
            for (int k = 1; k <= 3; k++) texel[k * count] = texel[k * count - 1];
        }
}
