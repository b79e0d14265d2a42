#include "render/surface/mesh_buffers.h"

#include <stddef.h>
#include <string.h>

#include "core/compute/launch_each.h"
#include "core/compute/prefix_sum.h"
#include "kernels/render/surface/records.h"
#include "render/surface/buffer_sizes.h"

typedef uint32_t Face[3];

/* A splash seldom adds more than this between two frames. */
static int with_margin(int count)
{
    return count + count / 6 + 1024;
}

bool mesh_buffers_queue_liquid(MeshBuffers *buffers, const RenderFrame *frame, int more_vertices, Error *error)
{
    const WorldView *view = &frame->view;
    const MeshCounts last = buffers->found.needed;
    const MeshCounts room = view->fluid.has_liquid
                                ? (MeshCounts){with_margin(last.vertices), with_margin(last.triangles / 2) * 2}
                                : (MeshCounts){0};
    const size_t vertex_bytes = (size_t)(room.vertices + more_vertices) * sizeof(Vertex);
    if (!shared_buffer_acquire(&buffers->vertices, frame->interop, roomy_size(vertex_bytes), error) ||
        !device_buffer_reserve(&buffers->triangles, view->compute, roomy_size((size_t)room.triangles * sizeof(Face)),
                               error) ||
        !device_buffer_reserve(&buffers->tally, view->compute, sizeof(MeshTally), error))
        return false;
    buffers->liquid = (DeviceMesh){buffers->vertices.buffer, buffers->triangles.buffer, buffers->tally.buffer, room};
    if (view->fluid.has_liquid && !world_queue_surface(view->world, &buffers->liquid, error)) return false;
    interop_to_buffer(&buffers->vertices, vertex_bytes);
    return true;
}

static void launch_faces(const MeshBuffers *buffers, const FaceKernel *kernel, int items, bool writes, Culling culling)
{
    const DeviceMesh *mesh = &buffers->liquid;
    const Argument common[] = {ARGUMENTS(buffers->faces.buffer, buffers->starts.buffer, items, (int)writes, culling,
                                         mesh->vertices, mesh->triangles, mesh->tally)};
    Argument all[COUNT_OF(common) + MAX_FACE_ARGUMENTS];
    memcpy(all, common, sizeof common);
    memcpy(all + COUNT_OF(common), kernel->arguments, sizeof kernel->arguments);
    program_launch_items(kernel->program, kernel->name, (size_t)round_up(items, EACH_GROUP), EACH_GROUP, all,
                         COUNT_OF(common) + kernel->argument_count);
}

bool mesh_buffers_queue_faces(MeshBuffers *buffers, const RenderFrame *frame, const FaceKernel *kernel, float split,
                              Error *error)
{
    Compute *compute = frame->view.compute;
    const MeshTally *last = &buffers->found;
    /* Any triangle of a mesh that was not made might have faced the eye. */
    const int unseen = last->needed.triangles - last->made.triangles;
    buffers->face_room = with_margin(buffers->face_counts[0] + buffers->face_counts[1] + unseen);
    const size_t bytes = (size_t)buffers->face_room * sizeof(Face);
    const int items = divide_up(kernel->triangle_count, RUN);
    if (!shared_buffer_acquire(&buffers->faces, frame->interop, roomy_size(bytes), error) ||
        !device_buffer_reserve(&buffers->starts, compute, roomy_size(prefix_sum_bytes(items)), error))
        return false;

    const double *eye = frame->scene3d.camera.position;
    const Culling culling = {{(float)eye[0], (float)eye[1], (float)eye[2]}, split, buffers->face_room};
    launch_faces(buffers, kernel, items, false, culling);
    prefix_sum(compute, buffers->starts.buffer, items);
    launch_faces(buffers, kernel, items, true, culling);
    interop_to_buffer(&buffers->faces, bytes);
    interop_read(frame->interop, buffers->tally.buffer, 0, sizeof buffers->found, &buffers->found);
    interop_read(frame->interop, buffers->starts.buffer, (size_t)items * sizeof buffers->face_counts,
                 sizeof buffers->face_counts, buffers->face_counts);
    return true;
}

bool mesh_buffers_are_whole(const MeshBuffers *buffers)
{
    return buffers->found.made.vertices == buffers->found.needed.vertices &&
           buffers->face_counts[0] + buffers->face_counts[1] <= buffers->face_room;
}

void mesh_buffers_draw(const MeshBuffers *buffers, FaceSet set)
{
    const int below = buffers->face_counts[0], above = buffers->face_counts[1];
    const int first = set == FACES_ABOVE ? below : 0, end = set == FACES_BELOW ? below : below + above;
    if (first == end) return;
    glBindBuffer(GL_ARRAY_BUFFER, buffers->vertices.name);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers->faces.name);
    static const size_t offsets[] = {offsetof(Vertex, position), offsetof(Vertex, normal), offsetof(Vertex, on_solid),
                                     offsetof(Vertex, dye)};
    for (int i = 0; i < COUNT_OF(offsets); i++)
        vertex_attribute(i, i == 2 ? 1 : 3, GL_FLOAT, sizeof(Vertex), offsets[i]);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes offsets as pointers
    glDrawElements(GL_TRIANGLES, 3 * (end - first), GL_UNSIGNED_INT, (const void *)((size_t)first * sizeof(Face)));
    vertex_attributes_off(COUNT_OF(offsets));
}

void mesh_buffers_release(MeshBuffers *buffers, Compute *compute)
{
    shared_buffer_release(&buffers->vertices);
    shared_buffer_release(&buffers->faces);
    scratch_buffer_release(&buffers->triangles, compute);
    scratch_buffer_release(&buffers->tally, compute);
    scratch_buffer_release(&buffers->starts, compute);
    *buffers = (MeshBuffers){0};
}
