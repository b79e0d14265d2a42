/* Fills the target field from a shape. Each node is one control particle. */
#include "kernels/core/compute/work_group.cl"
#include "kernels/core/scene/shape.cl"
#include "kernels/sim/control/nodes.h"

#define SWEEPS 40
#define OVER_RELAXATION 1.7f /* the best for a body about 18 nodes wide */
#define LEAST_DEPTH 1.0f     /* half depth in spacings, so that a thin limb fills its nodes */
#define LEAST_SHARE 0.05f    /* of the way to a neighbour, at which the edge is taken to lie */
#define LEAST_COVERAGE 0.01f

INLINE Point node_position(Span span, float spacing)
{
    return place_of(span, -1, (Triple){{spacing, spacing, spacing}});
}

/* Writes the distance to the shape, in m. With `is_flat`, the shape counts as extruded without end. */
__kernel void measure_target(__global float *distances, Grid nodes, NodeBox box, __global const Shape *shapes,
                             Shape shape, float spacing, int is_flat)
{
    if (is_flat) shape.half_sides[2] = 1e9f;
    FOR_EACH_SPAN (x, box.high[0] - box.low[0]) {
        const Span span = span_at(nodes, box.low[0] + x, box.low[1] + get_global_id(1), box.low[2] + get_global_id(2));
        const Point point = node_position(span, spacing);
        /* A loop, since the sampling is too long to be compiled once for each plane. */
        for (int plane = 0; plane <= (shape.flows ? DIMENSIONS : 0); plane++) {
            lanes value = shape.sdf ? texel_size(shape) * sdf_value(shapes, shape, point, plane) : (lanes)-FLT_MAX;
            if (plane == 0) value = greater(shape_distance(shape, point), value - shape.growth);
            store(distances + plane * nodes.plane + span.index, value);
        }
    }
}

/* A Dirichlet edge that lies a fraction θ of the way to a neighbour has the weight 1 / θ. */
INLINE float neighbour_weight(float edge, float beyond)
{
    return beyond < 0.0f ? 1.0f : 1.0f / GREATER_OF(edge / (edge - beyond), LEAST_SHARE);
}

/* Inflates a flat shape into a rounded body, whose limbs are as deep as they are wide. It solves Poisson's equation
 * -∇²u = 2 inside the shape, with u = 0 on its edge, by red-black successive over-relaxation (SOR). Across a strip of
 * half width w this gives u = w² - x², so √u is the half depth of a round limb. Unlike the distance to the edge, it has
 * no ridges. Walls are Neumann, so a body that is cut off by one stays thick.
 *
 * The first layer of `planes` holds the distances, and gets the half depth in m in its second plane. */
__kernel void inflate_target(__global float *planes, Grid nodes, float spacing, float roundness, float deepest)
{
    const int width = nodes.cells[0], height = nodes.cells[1], pitch = nodes.stride[1];
    __global const float *edges = planes + nodes.origin;
    __global float *u = planes + nodes.plane + nodes.origin, *per_weights = u + nodes.plane;
    GROUP_FOR (y, height)
        for (int x = 0, at = y * pitch; x < width; x++, at++) {
            const float edge = edges[at];
            u[at] = 0.0f;
            if (edge >= 0.0f) continue;
            const float weight = (x > 0 ? neighbour_weight(edge, edges[at - 1]) : 0.0f) +
                                 (x + 1 < width ? neighbour_weight(edge, edges[at + 1]) : 0.0f) +
                                 (y > 0 ? neighbour_weight(edge, edges[at - pitch]) : 0.0f) +
                                 (y + 1 < height ? neighbour_weight(edge, edges[at + pitch]) : 0.0f);
            per_weights[at] = 1.0f / GREATER_OF(weight, 1.0f);
        }
    GROUP_BARRIER();
    for (int pass = 0; pass < 2 * SWEEPS; pass++) {
        GROUP_FOR (y, height)
            for (int x = (y + pass) % 2, at = y * pitch + x; x < width; x += 2, at += 2) {
                if (edges[at] >= 0.0f) continue;
                const float sum = 2.0f + (x > 0 ? u[at - 1] : 0.0f) + (x + 1 < width ? u[at + 1] : 0.0f) +
                                  (y > 0 ? u[at - pitch] : 0.0f) + (y + 1 < height ? u[at + pitch] : 0.0f);
                u[at] += OVER_RELAXATION * (sum * per_weights[at] - u[at]);
            }
        GROUP_BARRIER();
    }
    /* The hyperbolic tangent leaves limbs as they are, and flattens a trunk gently into the box. */
    GROUP_FOR (y, height)
        for (int at = y * pitch; at < y * pitch + width; at++) {
            const float depth = u[at] > 0.0f ? deepest * tanh(roundness * spacing * sqrt(u[at]) / deepest) : 0.0f;
            u[at] = GREATER_OF(depth, LEAST_DEPTH * spacing);
        }
}

/* A flat SDF that is extruded along z is rounded like a cushion, since a liquid with flat faces looks lifeless. */
INLINE lanes cushion_depth(lanes edge, float depth)
{
    const lanes rim = 1.0f - saturate(-edge / (1.5f * depth));
    return depth * (0.25f + 0.75f * root(1.0f - rim * rim));
}

/* `measured` is from measure_target: for a flat shape only its first layer, and perhaps inflated. */
__kernel void fill_target(__global float *target_field, __global const float *measured, Grid nodes, NodeBox box,
                          Shape shape, float spacing, int form)
{
    FOR_EACH_SPAN (x, box.high[0] - box.low[0]) {
        const Span span = span_at(nodes, box.low[0] + x, box.low[1] + get_global_id(1), box.low[2] + get_global_id(2));
        __global const float *at =
            measured + (form == FORM_SOLID ? span : span_at(nodes, span.at[0], span.at[1], 0)).index;
        lanes distance = load(at);
        if (form != FORM_SOLID) {
            const lanes depth =
                form == FORM_INFLATED ? load(at + nodes.plane) : cushion_depth(distance, shape.half_sides[2]);
            distance = greater(distance, magnitude((lanes)((span.at[2] + 0.5f) * spacing - shape.centre[2])) - depth);
        }
        const lanes coverage = lesser(0.5f - distance / spacing, 1.0f);
        const int_lanes is_covered =
            (coverage > (lanes)LEAST_COVERAGE) & (coordinate(span, 0) < (int_lanes)box.high[0]);
        const lanes share = coverage * (DIMENSIONS == 3 ? SPLAT_SIDE : 1.0f) * SPLAT_SIDE * SPLAT_SIDE;
        store(target_field + span.index, is_covered ? share : (lanes)0.0f);
        FOR_EACH_AXIS (axis) {
            const lanes deformation = shape.flows ? load(at + (1 + axis) * nodes.plane) : (lanes)0.0f;
            store(target_field + (TARGET_VELOCITY + axis) * nodes.plane + span.index,
                  is_covered ? share * (shape.velocity[axis] + deformation) : (lanes)0.0f);
        }
    }
}
