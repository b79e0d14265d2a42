/* Evaluates a shape's signed distance, normal and velocity on the host, as kernels/core/scene/shape.cl does on the
 * device. */
#pragma once

#include "sim/shapes/shapes.h"

/* A probe points into the Shapes' texels, so it is valid until the next shapes_refresh. */
typedef struct {
    Shape shape;
    const float *texels; /* the shape's SDF; if NULL, the shape is just its rounded box */
    int dimensions;
} ShapeProbe;

/* An SDF's texels on the host. For one that was built on the device, this waits once after each change. */
const float *sdf_texels(const Shapes *shapes, const Sdf *sdf);

/* `shape` is an obstacle, or comes from shapes_find. */
ShapeProbe probe_of(const Shapes *shapes, Shape shape);

/* The signed distance in metres, negative inside. */
float probe_distance(const ShapeProbe *probe, const float point[3]);
/* The outward unit normal, or zero: the SDF's gradient by central differences over `spacing` metres. */
void probe_normal(const ShapeProbe *probe, const float point[3], float spacing, float outward[3]);
/* The velocity of the shape's material at the point: translation + ω × r + deformation, in m/s. */
void probe_velocity(const ShapeProbe *probe, const float point[3], float velocity[3]);

/* The half extents of the axis-aligned bounding box of the rotated shape. */
void shape_half_extents(const Shape *shape, float reach[3]);
/* Rotates a vector in place. `sign` is 1 for the shape's rotation, and -1 for its inverse. */
void shape_rotate(const Shape *shape, float sign, float vector[3]);
