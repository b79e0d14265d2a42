/* A mesh in host memory of its own, and the filters that an export may apply to it. */
#pragma once

#include "core/base/error.h"
#include "core/base/mesh.h"

/* All zeros is empty. `mesh` points at the rest. */
typedef struct MeshCopy {
    Mesh mesh;
    Vertex *vertices;
    uint32_t (*triangles)[3];
    float (*velocities)[3], *radii;
    int drop_vertices; /* so many at the end belong to drops */
} MeshCopy;

/* Allocates a mesh of zeros. The caller frees the copy after a failure too, as with each function below. */
bool mesh_copy_make(MeshCopy *copy, int vertex_count, int triangle_count, bool are_points, Error *error);
bool mesh_copy_of(MeshCopy *copy, const Mesh *mesh, Error *error);
void mesh_copy_free(MeshCopy *copy);

/* Taubin's λ|μ smoothing (1995), which hardly shrinks the mesh. Vertices on a solid stay in place, and so do drops. */
bool mesh_smooth(MeshCopy *copy, int passes, Error *error);

/* Vertex clustering (Rossignac and Borrel 1993): merges the vertices in each cube of this side, in metres. The result
 * may have edges with more than two triangles. */
bool mesh_simplify(MeshCopy *simple, const Mesh *mesh, double side, Error *error);

/* A vertex and the cube that it lies in. */
typedef struct {
    int cube[3], vertex;
} BinnedVertex;

/* Bins the vertices into cubes of this side, and sorts them by cube. The caller frees the list; NULL if memory ran
 * out. */
BinnedVertex *mesh_bin_vertices(const Mesh *mesh, double side);
/* The index of the first entry after `first` that lies in another cube. */
int next_bin(const BinnedVertex *binned, int count, int first);
