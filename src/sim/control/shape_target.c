#include "sim/control/shape_target.h"

#include "core/base/numbers.h"
#include "core/compute/work_group.h"
#include "sim/shapes/probe.h"

static const float mesh_margin = 2; /* texels, at least, between a target's mesh and the sides of its SDF */

NodeBox shape_target_box(const ShapeTarget *target, const Grid *nodes, int dimensions)
{
    const Shape *shape = &target->shape;
    vec3 reach;
    shape_half_extents(shape, reach);
    const float texel = shape->texels[2] > 1 ? 2 * shape->half_sides[0] / (float)shape->texels[0] : 0;
    const float empty = fmaxf(mesh_margin * texel - shape->growth, 0);
    NodeBox box = {.high = {1, 1, 1}};
    for (int axis = 0; axis < min_int(dimensions, 3); axis++) {
        const double count = nodes->cells[axis];
        box.low[axis] = (int)clamp(floorf((shape->centre[axis] - reach[axis] + empty) / target->spacing), 0, count);
        box.high[axis] = (int)clamp(ceilf((shape->centre[axis] + reach[axis] - empty) / target->spacing), 0, count);
    }
    return box;
}

void shape_target_fill(const ShapeTarget *target, const Shapes *shapes, Grid nodes, cl_mem target_field, cl_mem scratch)
{
    Compute *compute = shapes->compute;
    const Shape shape = target->shape;
    const int dimensions = shapes->scene->dimensions;
    const bool is_flat = shape.sdf && shape.texels[2] == 1 && dimensions == 3;
    const int form = !is_flat ? FORM_SOLID : target->roundness > 0 ? FORM_INFLATED : FORM_CUSHION;
    NodeBox box = shape_target_box(target, &nodes, dimensions);
    box.low[0] -= box.low[0] % compute->lanes;
    const NodeBox measured = is_flat ? (NodeBox){.high = {nodes.cells[0], nodes.cells[1], 1}} : box;

    Program *program = program_get(compute, "kernels/sim/control/target.cl", dimensions);
    LAUNCH(program, "measure_target", node_box_extent(measured), scratch, nodes, measured, shapes->store, shape,
           target->spacing, (int)is_flat);
    if (form == FORM_INFLATED)
        LAUNCH_GROUP(compute, program, "inflate_target", scratch, nodes, target->spacing, target->roundness,
                     fmaxf(shape.half_sides[2], 1e-9F));
    compute_clear(compute, target_field);
    LAUNCH(program, "fill_target", node_box_extent(box), target_field, scratch, nodes, box, shape, target->spacing,
           form);
}
