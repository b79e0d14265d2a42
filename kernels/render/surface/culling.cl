/* Back-face culling by stream compaction. A kernel runs twice, and each of its work items offers some triangles. The
 * first run counts those that face the eye. After a prefix sum of the counts, the second lists them in order. */
#pragma once

#include "kernels/render/surface/lists.cl"

typedef struct {
    Culling culling;
    __global const float *vertices;
    __global uint *list; /* NULL while counting */
    int2 next;           /* the places of the next triangles below and above the split */
} FaceList;

/* Returns false if this work item has nothing to do. */
INLINE bool open_face_list(FaceList *faces, __global const int2 *starts, int items, int writes)
{
    const int item = get_global_id(0);
    if (item >= items) return false;
    faces->next = 0;
    if (!writes) {
        faces->list = 0;
        return true;
    }
    const int2 total = starts[items], own = starts[item], end = starts[item + 1];
    faces->next = (int2)(own.x, total.x + own.y);
    return total.x + total.y <= faces->culling.room && own.x + own.y < end.x + end.y;
}

INLINE void offer_face(FaceList *faces, uint3 corners)
{
    const float3 first = vertex_vector(faces->vertices, corners.x, VERTEX_POSITION);
    const float3 a = vertex_vector(faces->vertices, corners.y, VERTEX_POSITION) - first;
    const float3 b = vertex_vector(faces->vertices, corners.z, VERTEX_POSITION) - first;
    const float3 eye = (float3)(faces->culling.eye[0], faces->culling.eye[1], faces->culling.eye[2]);
    if (!(dot_product(a.yzx * b.zxy - a.zxy * b.yzx, eye - first) >= 0.0f)) return;
    const int is_above = first.y >= faces->culling.split;
    if (faces->list) {
        __global uint *to = faces->list + 3 * (size_t)(is_above ? faces->next.y : faces->next.x);
        to[0] = corners.x;
        to[1] = corners.y;
        to[2] = corners.z;
    }
    faces->next += (int2)(1 - is_above, is_above);
}

INLINE void close_face_list(const FaceList *faces, __global int2 *starts)
{
    if (!faces->list) starts[get_global_id(0)] = faces->next;
}
