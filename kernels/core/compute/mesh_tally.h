/* A triangle mesh on the device, as the host, the mesher and the renderer's kernels see it. */
#pragma once

typedef struct {
    int vertices, triangles;
} MeshCounts;

/* A mesh is made only if all of it fits its buffers. So `made` is either `needed`, or zeros. */
typedef struct {
    MeshCounts needed, made;
} MeshTally;

/* The floats of a Vertex. */
enum { VERTEX_POSITION = 0, VERTEX_NORMAL = 3, VERTEX_DYE = 6, VERTEX_ON_SOLID = 9, VERTEX_FLOATS = 10 };
