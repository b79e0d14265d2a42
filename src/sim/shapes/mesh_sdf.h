/* A part's mesh as a stencil: placed in the scene, and measured on a lattice that suits the grid. */
#pragma once

#include "core/scene/scene.h"
#include "kernels/core/scene/shape.h"
#include "sim/meshes/model.h"

typedef enum { ROLE_FILL, ROLE_SOURCE, ROLE_OBSTACLE, ROLE_TARGET } Role;

typedef struct {
    Model model;
    Role role;
    vec3 *positions;    /* of the pose that was measured, and then their velocities; in texels */
    vec3 low;           /* the first texel's place, in the model's units */
    double texel, time; /* in the model's units and seconds; the texel is 0 until it has been measured */
    double kept_texel;  /* from a checkpoint, for the next measuring; else 0 */
    int sides[3];
} MeshSdf;

/* NULL if the mesh is refused. It needs no device. */
MeshSdf *mesh_sdf_create(const Scene *scene, const Part *part, Role role, Error *error);
void mesh_sdf_destroy(MeshSdf *mesh_sdf);

/* Metres for each of the model's units. */
double mesh_sdf_scale(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part);
/* The box round all its poses. */
Shape mesh_sdf_room(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part);
/* Of its fastest vertex, in m/s. */
double mesh_sdf_speed(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part);
/* Whether it has sheets, or is thinner on the whole than a cell. */
bool mesh_sdf_is_thin(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part);

/* Whether the grid, the fit or the pose at this simulated time has moved on from what was measured. */
bool mesh_sdf_is_stale(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part, double time);
/* Grows `*texels` to hold `*floats`, which never shrinks, and fills it as voxels_measure does. */
bool mesh_sdf_measure(MeshSdf *mesh_sdf, const Scene *scene, const Part *part, double time, float **texels,
                      size_t *floats, Error *error);

/* Gives the shape the box that was measured, and its growth. */
Shape mesh_sdf_place(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part, Shape shape);

/* What is odd about its place or its form, though it works; or NULL. */
const char *mesh_sdf_warning(const MeshSdf *mesh_sdf, const Scene *scene, const Part *part);
