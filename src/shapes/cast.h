/* A part's mesh as a stencil: placed in the scene, and measured on a lattice that suits the grid. */
#pragma once

#include "kernels/scene/shape.h"
#include "models/model.h"
#include "scene/scene.h"

typedef enum { ROLE_FILL, ROLE_SOURCE, ROLE_OBSTACLE, ROLE_TARGET } Role;

typedef struct {
    Model model;
    Role role;
    vec3 *places;       /* of the pose that was measured, and then their velocities; in texels */
    vec3 low;           /* the first texel's place, in the model's units */
    double texel, time; /* in the model's units and seconds; the texel is 0 until it has been measured */
    double kept_texel;  /* from a checkpoint, for the next measuring; else 0 */
    int sides[3];
} Cast;

/* NULL if the mesh is refused. It needs no device. */
Cast *cast_create(const Scene *scene, const Part *part, Role role, Error *error);
void cast_destroy(Cast *cast);

/* Metres for each of the model's units. */
double cast_scale(const Cast *cast, const Scene *scene, const Part *part);
/* The box round all its poses. */
Shape cast_room(const Cast *cast, const Scene *scene, const Part *part);
/* Of its fastest vertex, in m/s. */
double cast_speed(const Cast *cast, const Scene *scene, const Part *part);
/* Whether it has sheets, or is thinner on the whole than a cell. */
bool cast_is_thin(const Cast *cast, const Scene *scene, const Part *part);

/* Whether the grid, the fit or the pose at this simulated time has moved on from what was measured. */
bool cast_is_stale(const Cast *cast, const Scene *scene, const Part *part, double time);
/* Grows `*texels` to hold `*floats`, which never shrinks, and fills it as voxels_measure does. */
bool cast_measure(Cast *cast, const Scene *scene, const Part *part, double time, float **texels, size_t *floats,
                  Error *error);

/* Gives the shape the box that was measured, and its growth. */
Shape cast_place(const Cast *cast, const Scene *scene, const Part *part, Shape shape);

/* What is odd about its place or its form, though it works; or NULL. */
const char *cast_warning(const Cast *cast, const Scene *scene, const Part *part);
