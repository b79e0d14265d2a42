/* Rasterizes the liquid's mesh as the sun sees it. A ray belongs to the texel of the caustics map where it would meet
 * the floor. Its planes are zeros before, and then hold:
 *
 *   RAY_ENTRY, RAY_EXIT  the hit key of the highest triangle by which it enters, and of the lowest by which it leaves;
 *   RAY_WET_HEIGHT       its fall while in water, in units of 1 / WET_STEPS.
 *
 * A hit key has a triangle's number, counted from 1, in as few low bits as the mesh needs. The rest rank the hit's
 * height, so one maximum of ints both finds the hit and names it. */
#pragma once

#include "kernels/render/surface/lists.cl"

enum { SUBTEXEL_BITS = 8, SUBTEXELS = 1 << SUBTEXEL_BITS, HEIGHT_STEPS = 1024, WET_STEPS = 1 << 20 };

/* Positions are in fixed point, so that a ray through an edge belongs to exactly one of the edge's two triangles. An
 * entry is a run of vertices. */
__kernel void project_vertices(__global RasterVertex *projected, __global SunBounds *bounds, SunMap map,
                               __global const float *vertices, __global const MeshTally *tally)
{
    const int count = tally->made.vertices;
    const float2 slant = (float2)(map.to_sun[0], map.to_sun[2]) / map.to_sun[1];
    const float subtexels = SUBTEXELS / map.texel;
    FOR_EACH_ENTRY (run, (count + RUN - 1) / RUN) {
        int3 least = INT_MAX, most = INT_MIN;
        for (int vertex = run * RUN; vertex < LESSER_OF((run + 1) * RUN, count); vertex++) {
            const float3 position = vertex_vector(vertices, vertex, VERTEX_POSITION) * map.scale;
            const float2 on_map =
                (position.xz - position.y * slant - (float2)(map.low[0], map.low[1])) * subtexels - 0.5f * SUBTEXELS;
            const RasterVertex seen = {whole_below(on_map.x), whole_below(on_map.y), position.y};
            const int3 at =
                (int3)(seen.x >> SUBTEXEL_BITS, whole_below(position.y * HEIGHT_STEPS), seen.z >> SUBTEXEL_BITS);
            projected[vertex] = seen;
            least = LESSER_OF(at, least);
            most = GREATER_OF(at, most);
        }
        bounds_include(&bounds->mesh, least, most + 1);
    }
}

/* Twice the signed area of the triangle that an edge makes with a point (Pineda 1988). */
INLINE long edge_function(RasterVertex from, RasterVertex to, int x, int z)
{
    return (long)(to.z - from.z) * (x - from.x) - (long)(to.x - from.x) * (z - from.z);
}

/* The top-left rule: 0 if the triangle owns the rays through this edge, else 1. `sign` is that of its area. */
INLINE int edge_bias(RasterVertex from, RasterVertex to, int sign)
{
    return sign * (to.z != from.z ? to.z - from.z : to.x - from.x) > 0;
}

/* The texels between the least and the greatest of three coordinates: the first, and the one after the last. */
INLINE int2 texel_range(int a, int b, int c, int count)
{
    const int least = LESSER_OF(LESSER_OF(a, b), c), most = GREATER_OF(GREATER_OF(a, b), c);
    return (int2)((GREATER_OF(least, 0) + SUBTEXELS - 1) >> SUBTEXEL_BITS,
                  LESSER_OF((most >> SUBTEXEL_BITS) + 1, count));
}

INLINE int triangle_bits(__global const MeshTally *tally)
{
    return 32 - clz(tally->made.triangles | 255); /* at least 8, so that a float holds any rank exactly */
}

__kernel void raster_triangles(__global uint *rays, SunMap map, __global const float *ground,
                               __global const RasterVertex *projected, __global const SunBounds *bounds,
                               __global const uint *triangles, __global const MeshTally *tally)
{
    const int count = tally->made.triangles, bits = triangle_bits(tally);
    const uint top_rank = UINT_MAX >> bits;
    const float bottom = (float)(BOUNDS_BIAS - bounds->mesh.low[1]) / HEIGHT_STEPS;
    const float ranks = top_rank / ((float)(bounds->mesh.high[1] - BOUNDS_BIAS) / HEIGHT_STEPS - bottom);
    FOR_EACH_ENTRY (triangle, count) {
        const uint3 corners = corners_of(triangles, triangle);
        const RasterVertex a = projected[corners.x], b = projected[corners.y], c = projected[corners.z];
        if (map.walled[1][0] && a.height + b.height + c.height < 1e-4f) continue; /* on the floor it adds nothing */
        const long signed_area = edge_function(a, b, c.x, c.z);
        if (signed_area == 0) continue;
        const bool enters = signed_area > 0;
        const int sign = enters ? 1 : -1;
        const int biases[3] = {edge_bias(b, c, sign), edge_bias(c, a, sign), edge_bias(a, b, sign)};
        const int2 across = texel_range(a.x, b.x, c.x, map.size[0]), along = texel_range(a.z, b.z, c.z, map.size[1]);
        const long area = sign * signed_area;
        const float2 rise = (float2)(b.height - a.height, c.height - a.height) / (float)area;
        for (int z = along.x; z < along.y; z++)
            for (int x = across.x; x < across.y; x++) {
                const long second = sign * edge_function(c, a, x * SUBTEXELS, z * SUBTEXELS);
                const long third = sign * edge_function(a, b, x * SUBTEXELS, z * SUBTEXELS);
                if (((area - second - third - biases[0]) | (second - biases[1]) | (third - biases[2])) < 0) continue;
                const int index = map.origin + z * map.pitch + x;
                const float height = a.height + (float)second * rise.x + (float)third * rise.y;
                const uint rank = (uint)scalar_within((height - bottom) * ranks, 0.0f, top_rank);
                const int above = (int)(scalar_within(height - ground[index], 0.0f, 1000.0f) * WET_STEPS);
                scatter_max(rays + (enters ? RAY_ENTRY : RAY_EXIT) * map.plane + index,
                            (enters ? rank : top_rank - rank) << bits | (triangle + 1));
                scatter_add(rays + RAY_WET_HEIGHT * map.plane + index, sign * above);
            }
    }
}

/* Where a ray meets the mesh. */
typedef struct {
    uint3 corners;
    float3 weights; /* barycentric */
    float height;
} MeshHit;

/* For a hit key of the ray of texel (x, z) that is not 0. */
INLINE MeshHit hit_of(uint key, int bits, int x, int z, __global const RasterVertex *projected,
                      __global const uint *triangles)
{
    const uint3 corners = corners_of(triangles, (key & ((1U << bits) - 1)) - 1);
    const RasterVertex a = projected[corners.x], b = projected[corners.y], c = projected[corners.z];
    const float share = 1.0f / (float)edge_function(a, b, c.x, c.z);
    const float second = share * (float)edge_function(c, a, x * SUBTEXELS, z * SUBTEXELS);
    const float third = share * (float)edge_function(a, b, x * SUBTEXELS, z * SUBTEXELS);
    const float3 weights = (float3)(1.0f - second - third, second, third);
    return (MeshHit){corners, weights, dot_product(weights, (float3)(a.height, b.height, c.height))};
}

INLINE float3 hit_vector(MeshHit hit, __global const float *vertices, int attribute)
{
    return hit.weights.x * vertex_vector(vertices, hit.corners.x, attribute) +
           hit.weights.y * vertex_vector(vertices, hit.corners.y, attribute) +
           hit.weights.z * vertex_vector(vertices, hit.corners.z, attribute);
}

INLINE float hit_on_solid(MeshHit hit, __global const float *vertices)
{
    return hit.weights.x * vertex_on_solid(vertices, hit.corners.x) +
           hit.weights.y * vertex_on_solid(vertices, hit.corners.y) +
           hit.weights.z * vertex_on_solid(vertices, hit.corners.z);
}
