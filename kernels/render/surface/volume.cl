/* Packs the inside of a liquid into the texels of a 3D texture. */
#include "kernels/render/surface/lists.cl"

/* Finds the cells that the vertices lie in. An entry is a run of vertices. */
__kernel void bound_vertices(__global AtomicBounds *bounds, __global const float *vertices,
                             __global const MeshTally *tally, float cells_in_metre)
{
    const int count = tally->made.vertices;
    FOR_EACH_ENTRY (run, (count + RUN - 1) / RUN) {
        float3 least = FLT_MAX, most = -FLT_MAX;
        for (int vertex = run * RUN; vertex < LESSER_OF((run + 1) * RUN, count); vertex++) {
            const float3 position = vertex_vector(vertices, vertex, VERTEX_POSITION) * cells_in_metre;
            least = LESSER_OF(position, least);
            most = GREATER_OF(position, most);
        }
        bounds_include(bounds, (int3)(whole_below(least.x), whole_below(least.y), whole_below(least.z)),
                       -(int3)(whole_below(-most.x), whole_below(-most.y), whole_below(-most.z)));
    }
}

/* RGBA of 8 bits each: dye times fill, then fill. */
INLINE uint encode_cell(float4 cell)
{
    if (!(cell.w > 0.0f)) return 0;
    const float fill = 255.0f * LESSER_OF(cell.w, 1.0f), peak = GREATER_OF(GREATER_OF(cell.x, cell.y), cell.z);
    const float3 dye = cell.xyz * (fill / GREATER_OF(peak, 1.0f)) + 0.5f;
    return (uint)scalar_within(dye.x, 0.0f, 255.0f) | (uint)scalar_within(dye.y, 0.0f, 255.0f) << 8 |
           (uint)scalar_within(dye.z, 0.0f, 255.0f) << 16 | (uint)(fill + 0.5f) << 24;
}

/* Fills planes of texels from `first_plane`, out of a block of cells that starts at that plane's first. Texels past the
 * block repeat its last cells. */
__kernel void pack_volume(__global uint *texels, VolumeLayout layout, int first_plane, __global const float4 *block,
                          int width, int height, int depth)
{
    const int y = get_global_id(1), z = get_global_id(2), stride = layout.stride;
    __global const float4 *from =
        block + ((size_t)LESSER_OF(z * stride, depth - 1) * height + LESSER_OF(y * stride, height - 1)) * width;
    __global uint *to = texels + ((first_plane + z) * layout.size[1] + y) * layout.size[0];
    FOR_EACH_ENTRY (x, layout.size[0]) to[x] = encode_cell(from[LESSER_OF(x * stride, width - 1)]);
}
