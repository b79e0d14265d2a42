/* A mesh in memory of its own, and what may be done to it for other programs. */
#pragma once

#include "core/base/error.h"
#include "core/base/mesh.h"

/* All zeros is empty. `mesh` points at the rest. */
typedef struct MeshCopy {
    Mesh mesh;
    Vertex *vertices;
    uint32_t (*triangles)[3];
    float (*velocities)[3], *radii;
} MeshCopy;

/* With zeros. Free it either way, as after the calls below. */
bool mesh_copy_make(MeshCopy *copy, int vertex_count, int triangle_count, bool are_points, Error *error);
bool mesh_copy_of(MeshCopy *copy, const Mesh *mesh, Error *error);
void mesh_copy_free(MeshCopy *copy);

/* Taubin's smoothing (1995), which hardly shrinks it. What lies on a solid stays. */
bool mesh_smooth(MeshCopy *copy, int passes, Error *error);

/* Joins the vertices in each cube of this side, in metres. It may then have edges with more than two triangles. */
bool mesh_simplify(MeshCopy *simple, const Mesh *mesh, double side, Error *error);

/* A vertex and the cube that it lies in. */
typedef struct {
    int cube[3], vertex;
} Lodger;

/* Sorted by cube; the caller frees them. NULL if memory ran out. */
Lodger *mesh_lodgers(const Mesh *mesh, double side);
/* The first after `first` that lies in another cube. */
int lodgers_next_cube(const Lodger *lodgers, int count, int first);
