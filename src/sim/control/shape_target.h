/* Fills a target field from a shape, on the device. */
#pragma once

#include "core/compute/grid.h"
#include "kernels/sim/control/nodes.h"
#include "sim/shapes/shapes.h"

typedef struct {
    Shape shape;
    float spacing;   /* of the nodes, in m */
    float roundness; /* of a flat shape in 3D: a limb's depth over its width, or 0 for a cushion */
} ShapeTarget;

static inline Extent node_box_extent(NodeBox box)
{
    return (Extent){box.high[0] - box.low[0], box.high[1] - box.low[1], box.high[2] - box.low[2]};
}

/* The nodes that the shape may cover. The box may be empty. */
NodeBox shape_target_box(const ShapeTarget *target, const Grid *nodes, int dimensions);

/* `scratch` has TARGET_PLANES planes or more. */
void shape_target_fill(const ShapeTarget *target, const Shapes *shapes, Grid nodes, cl_mem target_field,
                       cl_mem scratch);
