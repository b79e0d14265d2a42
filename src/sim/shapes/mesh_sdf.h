/* The signed distance field (SDF) of a part's mesh. The mesh is placed in the scene, and voxelised at a resolution
 * that suits the simulation grid. */
#pragma once

#include "core/scene/scene.h"
#include "kernels/core/scene/shape.h"
#include "sim/shapes/voxelise.h"

/* What the scene uses a part for. Emitters, sinks, pumps and the homes of particles are sources. */
typedef enum { ROLE_FILL, ROLE_SOURCE, ROLE_OBSTACLE, ROLE_TARGET } PartRole;

typedef struct {
    Model model;
    PartRole role;
    vec3 *positions;       /* the voxelised pose's vertices, followed by their velocities; in texels */
    vec3 low;              /* the position of the first texel, in model units */
    double texel, time;    /* texel size in model units, or 0 before voxelisation; animation time in s */
    double restored_texel; /* a checkpoint's texel size, for the next voxelisation; otherwise 0 */
    int sides[3];          /* texels */
    float band;            /* these three are as in VoxelGrid */
    bool is_flattened, widens_fins;
} MeshSdf;

/* Loads the mesh, which needs no device. Returns NULL if the mesh is refused. */
MeshSdf *mesh_sdf_create(const Scene *scene, const Part *part, PartRole role, Error *error);
void mesh_sdf_destroy(MeshSdf *mesh_sdf);

/* Metres per model unit. */
double mesh_sdf_scale(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part);
/* The bounding box of all poses of the mesh, in the scene. */
Shape mesh_sdf_bounds(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part);
/* The speed of the fastest vertex, in m/s. */
double mesh_sdf_speed(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part);
/* Whether the mesh has open sheets, or a mean thickness under 1.5 cells. */
bool mesh_sdf_is_thin(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part);

/* Whether the cell size, the part's `fit` or the pose at this simulated time calls for a new voxelisation. */
bool mesh_sdf_is_stale(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part, double time);
/* Poses the mesh for this simulated time, and fits the voxel grid round it. Returns the count of texels. */
size_t mesh_sdf_pose(MeshSdf *mesh_sdf, const Scene *scene, const Part *part, double time);
VoxelGrid mesh_sdf_grid(const MeshSdf *mesh_sdf);

/* Returns `shape` with the box and the size of the voxelised volume, and with the dilation that makes thin walls
 * tight. */
Shape mesh_sdf_place(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part, Shape shape);

/* Returns a warning if the mesh is usable but probably misplaced or degenerate; otherwise NULL. */
const char *mesh_sdf_warning(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part);
