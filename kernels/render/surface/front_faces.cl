/* Lists the triangles of a liquid's mesh that face the eye. A work item has a run of them. */
#include "kernels/render/surface/culling.cl"

__kernel void list_front_faces(__global uint *list, __global int2 *starts, int items, int writes, Culling culling,
                               __global const float *vertices, __global const uint *triangles,
                               __global const MeshTally *tally)
{
    FaceList faces = {culling, vertices, list};
    if (!open_face_list(&faces, starts, items, writes)) return;
    const int first = get_global_id(0) * RUN, end = LESSER_OF(first + RUN, tally->made.triangles);
    for (int triangle = first; triangle < end; triangle++) offer_face(&faces, corners_of(triangles, triangle));
    close_face_list(&faces, starts);
}
