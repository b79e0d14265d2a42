/* A liquid's surface on its way from the mesher to OpenGL. Kernels cull its back faces, so that no hidden vertex pays
 * for a ray march.
 *
 * Its size is known only after the frame's wait, so a frame gets room for what the last one needed, and a margin. */
#pragma once

#include "core/compute/device_mesh.h"
#include "render/gl/device_buffer.h"
#include "render/render_frame.h"

/* All zeros is a valid start. */
typedef struct {
    SharedBuffer vertices, faces;
    ScratchBuffer triangles, tally, starts;
    DeviceMesh liquid; /* for kernels, until the frame's wait */
    int face_room;
    /* These arrive with the frame's wait. */
    MeshTally found;
    int face_counts[2]; /* below and above the split */
} MeshBuffers;

/* Queues the mesher, if the fluid has a liquid. The caller may put `more_vertices` after the liquid's room. */
bool mesh_buffers_queue_liquid(MeshBuffers *buffers, const RenderFrame *frame, int more_vertices, Error *error);

enum { MAX_FACE_ARGUMENTS = 2 };

/* A kernel like list_front_faces, with the arguments that it takes after that one's. */
typedef struct {
    Program *program;
    const char *name;
    int triangle_count; /* that it goes through, at most */
    Argument arguments[MAX_FACE_ARGUMENTS];
    int argument_count;
} FaceKernel;

/* Queues the list of faces to draw. `split` is a height in metres; a face lies where its first vertex does. */
bool mesh_buffers_queue_faces(MeshBuffers *buffers, const RenderFrame *frame, const FaceKernel *kernel, float split,
                              Error *error);

/* After the wait: whether all had room. If not, nothing may be drawn until it has been queued again. */
bool mesh_buffers_are_whole(const MeshBuffers *buffers);

typedef enum { FACES_BELOW, FACES_ABOVE, FACES_ALL } FaceSet;

/* The program in use takes position, normal, on_solid and dye as its attributes 0 to 3. */
void mesh_buffers_draw(const MeshBuffers *buffers, FaceSet set);
void mesh_buffers_release(MeshBuffers *buffers, Compute *compute);
