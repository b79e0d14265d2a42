/* Shapes on the host, as kernels/core/scene/shape.cl has them on the device. */
#pragma once

#include "sim/shapes/shapes.h"

/* It lasts until the shapes are refreshed. */
typedef struct {
    Shape shape;
    const float *texels; /* NULL takes a stencil as its box */
    int dimensions;
} Probe;

/* `shape` is an obstacle, or comes from shapes_find. */
Probe probe_of(const Shapes *shapes, Shape shape);

/* In metres, and negative inside. */
float probe_distance(const Probe *probe, const float point[3]);
/* A unit vector, or zero. `spacing` is the length over which it is taken. */
void probe_outward(const Probe *probe, const float point[3], float spacing, float outward[3]);
void probe_velocity(const Probe *probe, const float point[3], float velocity[3]);

/* Half the sides of the upright box round the turned shape. */
void shape_reach(const Shape *shape, float reach[3]);
/* `way` is 1 for the shape's own turn, and -1 to undo it. */
void shape_turn(const Shape *shape, float way, float vector[3]);
