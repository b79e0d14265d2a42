/* Meshes a height map for display, and stitches it to the mesh of its 3D region. src/sim/surface/sea_mesh.c does the
 * same for files, where unused vertices must be left out. */
#include "kernels/core/compute/grid.h"
#include "kernels/render/height_map/sheet.h"
#include "kernels/render/surface/culling.cl"

INLINE float rise_at(__global const float *heights, Grid grid, int x, int z)
{
    return heights[grid.origin + LESSER_OF(GREATER_OF(x, 0), grid.cells[0] - 1) +
                   LESSER_OF(GREATER_OF(z, 0), grid.cells[1] - 1) * grid.stride[1]];
}

INLINE uint crossing(Sheet sheet, int i, int j)
{
    return sheet.first_vertex + j * sheet.lines[0] + i;
}

/* A vertex for each crossing of two lines. */
__kernel void place_crossings(__global float *vertices, Sheet sheet, __global const int *lines,
                              __global const float *heights, Grid grid)
{
    const int j = get_global_id(1), z = lines[sheet.lines[0] + j];
    const float steep = 0.5f * sheet.depth / sheet.cell_size;
    FOR_EACH_ENTRY (i, sheet.lines[0]) {
        const int x = lines[i];
        float3 normal = (float3)(steep * (rise_at(heights, grid, x - 1, z) - rise_at(heights, grid, x + 1, z)), 1.0f,
                                 steep * (rise_at(heights, grid, x, z - 1) - rise_at(heights, grid, x, z + 1)));
        normal /= scalar_root(dot_product(normal, normal));
        const float values[VERTEX_FLOATS] = {sheet.low[0] + (x + 0.5f) * sheet.cell_size,
                                             sheet.depth * (1.0f + rise_at(heights, grid, x, z)),
                                             sheet.low[1] + (z + 0.5f) * sheet.cell_size,
                                             normal.x,
                                             normal.y,
                                             normal.z};
        UNROLLED_FOR (int k = 0; k < VERTEX_FLOATS; k++)
            vertices[(size_t)crossing(sheet, i, j) * VERTEX_FLOATS + k] = values[k];
    }
}

INLINE bool is_kept(Sheet sheet, __global const float *vertices, uint vertex)
{
    const float3 at = vertex_vector(vertices, vertex, VERTEX_POSITION);
    return at.x > sheet.cut[0][0] && at.x < sheet.cut[1][0] && at.z > sheet.cut[0][1] && at.z < sheet.cut[1][1] &&
           at.y > sheet.floor_height;
}

enum { TRIANGLE_LOST, TRIANGLE_KEPT, TRIANGLE_CUT };

/* A cut triangle has lost one corner, and leaves an edge of the free surface open. It is turned so that the edge runs
 * from its first corner to its second. */
INLINE int sort_triangle(Sheet sheet, __global const float *vertices, uint3 *corners)
{
    const bool first = is_kept(sheet, vertices, corners->x), second = is_kept(sheet, vertices, corners->y);
    const int kept = first + second + is_kept(sheet, vertices, corners->z);
    if (kept != 2) return kept == 3 ? TRIANGLE_KEPT : TRIANGLE_LOST;
    if (!first) *corners = (*corners).yzx;
    if (!second) *corners = (*corners).zxy;
    const bool is_free = vertex_on_solid(vertices, corners->x) + vertex_on_solid(vertices, corners->y) == 0.0f;
    return is_free && vertex_vector(vertices, corners->z, VERTEX_POSITION).y > sheet.floor_height ? TRIANGLE_CUT
                                                                                                  : TRIANGLE_LOST;
}

/* Lists the open edges, in any order. The first entry counts them. */
__kernel void list_cut_edges(__global uint *edges, Sheet sheet, __global const float *vertices,
                             __global const uint *triangles, __global const MeshTally *tally)
{
    if (get_global_id(0) >= tally->made.triangles) return;
    uint3 corners = corners_of(triangles, get_global_id(0));
    if (sort_triangle(sheet, vertices, &corners) != TRIANGLE_CUT) return;
    __global uint *to = edges + 1 + 2 * atomic_inc(edges);
    to[0] = corners.x;
    to[1] = corners.y;
}

INLINE bool is_cut_edge(__global const uint *edges, uint from, uint to)
{
    int found = 0;
    for (size_t i = 0; i < edges[0]; i++) found |= (edges[1 + 2 * i] == from) & (edges[2 + 2 * i] == to);
    return found;
}

/* The rim is the ring of vertices round the hole. It starts at the low corner, and goes along x first. */
INLINE int2 hole_size(Sheet sheet)
{
    return (int2)(sheet.hole[1][0] - sheet.hole[0][0], sheet.hole[1][1] - sheet.hole[0][1]);
}

INLINE uint rim_vertex(Sheet sheet, int place)
{
    const int2 size = hole_size(sheet);
    const bool is_returning = place >= size.x + size.y;
    if (is_returning) place -= size.x + size.y;
    const int2 gone = (int2)(LESSER_OF(place, size.x), GREATER_OF(place - size.x, 0));
    const int2 at = is_returning ? size - gone : gone;
    return crossing(sheet, sheet.hole[0][0] + at.x, sheet.hole[0][1] + at.y);
}

/* The place on the rim that is nearest to a vertex, seen from above. */
INLINE int nearest_on_rim(Sheet sheet, __global const float *vertices, uint vertex)
{
    const int2 size = hole_size(sheet);
    const float2 at = (vertex_vector(vertices, vertex, VERTEX_POSITION).xz -
                       vertex_vector(vertices, rim_vertex(sheet, 0), VERTEX_POSITION).xz) /
                      sheet.cell_size;
    const int i = (int)scalar_within(at.x + 0.5f, 0.0f, size.x), j = (int)scalar_within(at.y + 0.5f, 0.0f, size.y);
    const int count = 2 * (size.x + size.y), places[4] = {i, size.x + j, count - size.y - i, j ? count - j : 0};
    const float2 points[4] = {(float2)(i, 0), (float2)(size.x, j), (float2)(i, size.y), (float2)(0, j)};
    int nearest = 0;
    float least = FLT_MAX;
    UNROLLED_FOR (int side = 0; side < 4; side++) {
        const float2 gap = at - points[side];
        const float square = gap.x * gap.x + gap.y * gap.y;
        nearest = square < least ? places[side] : nearest;
        least = LESSER_OF(square, least);
    }
    return nearest;
}

/* Joins an open edge to the rim with a fan, in place of the triangle that was cut away. Each end finds its own vertex
 * on the rim, so that neighbouring edges meet. */
INLINE void stitch_edge(FaceList *faces, Sheet sheet, uint from, uint to)
{
    const int2 size = hole_size(sheet);
    const int count = 2 * (size.x + size.y), end = nearest_on_rim(sheet, faces->vertices, from);
    if (count == 0) return;
    int at = nearest_on_rim(sheet, faces->vertices, to);
    const int step = 2 * ((end - at + count) % count) < count ? 1 : count - 1;
    for (uint last = to;; at = (at + step) % count) {
        const uint next = rim_vertex(sheet, at);
        offer_face(faces, (uint3)(from, last, next));
        last = next;
        if (at == end) break;
    }
}

/* As list_front_faces. A work item has a run of the sheet's triangles, which those of the liquid follow. While there is
 * no liquid, the sheet has no hole. */
__kernel void list_sheet_faces(__global uint *list, __global int2 *starts, int items, int writes, Culling culling,
                               __global const float *vertices, __global const uint *triangles,
                               __global const MeshTally *tally, Sheet sheet, __global const uint *edges)
{
    FaceList faces = {culling, vertices, list};
    if (!open_face_list(&faces, starts, items, writes)) return;
    const int across = sheet.lines[0] - 1, own_count = 2 * across * (sheet.lines[1] - 1);
    const int first = get_global_id(0) * RUN, end = LESSER_OF(first + RUN, own_count + tally->made.triangles);
    for (int triangle = first; triangle < LESSER_OF(end, own_count); triangle++) {
        const int i = triangle / 2 % across, j = triangle / 2 / across;
        const bool is_in_hole =
            i >= sheet.hole[0][0] && i < sheet.hole[1][0] && j >= sheet.hole[0][1] && j < sheet.hole[1][1];
        if (is_in_hole && tally->made.triangles > 0) continue;
        const uint low = crossing(sheet, i, j), high = crossing(sheet, i + 1, j + 1);
        offer_face(&faces, triangle % 2 ? (uint3)(low, high, low + 1) : (uint3)(low, high - 1, high));
    }
    for (int triangle = GREATER_OF(first, own_count); triangle < end; triangle++) {
        uint3 corners = corners_of(triangles, triangle - own_count);
        const int fate = sort_triangle(sheet, vertices, &corners);
        if (fate == TRIANGLE_KEPT) offer_face(&faces, corners);
        /* An edge that has lost both its triangles is open on neither side. */
        if (fate == TRIANGLE_CUT && !is_cut_edge(edges, corners.y, corners.x))
            stitch_edge(&faces, sheet, corners.x, corners.y);
    }
    close_face_list(&faces, starts);
}
