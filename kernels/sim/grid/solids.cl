/* Rasterizes obstacles and walls: face apertures, solid fractions, and the boundary terms of diffusion. */
#include "kernels/sim/grid/anchors.h"
#include "kernels/sim/grid/boundary.cl"
#include "kernels/sim/grid/faces.cl"

/* A point on the surface counts as solid, so a box that ends on a face closes it. In cells. */
#define TOUCHING 1e-3f

/* The fraction of a cell, or of its low face across `face_axis`, that no obstacle covers. Near a surface it is found by
 * supersampling the signed distance. */
INLINE lanes open_fraction(__global const Shape *obstacles, int count, Span span, int face_axis, Triple cell_size)
{
    const Point centre = place_of(span, face_axis, cell_size);
    const float cell = cell_size.at[0];
    const lanes distance = nearest_shape_within(obstacles, count, centre, 2.0f * cell).distance;
    if (greatest_lane(cell - magnitude(distance)) < 0.0f) return distance > 0.0f ? (lanes)1.0f : (lanes)0.0f;

    const int free_axes = DIMENSIONS - (face_axis >= 0), across = free_axes == 1 ? 16 : free_axes == 2 ? 8 : 4;
    const int samples = free_axes == 1 ? 16 : 64;
    lanes open = 0.0f;
    for (int number = 0; number < samples; number++) {
        Point point = centre;
        int rest = number;
        FOR_EACH_AXIS (axis) {
            if (axis == face_axis) continue;
            point.at[axis] += ((rest % across + 0.5f) / across - 0.5f) * cell;
            rest /= across;
        }
        open += nearest_shape(obstacles, count, point).distance > TOUCHING * cell ? (lanes)1.0f : (lanes)0.0f;
    }
    return open / (float)samples;
}

/* A face that either of its cells shuts has no aperture: see anchors.cl. */
__kernel void compute_apertures(__global float *apertures, Grid grid, Triple cell_size, __global const Shape *obstacles,
                                int count, __global const float *anchors)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 1) {
        const Span span = own_span(grid, x);
        int_lanes word = 0;
#if LANES == 1 /* a GPU keeps in memory what a loop's variable indexes; a CPU is spared the compiling */
#pragma unroll
#endif
        for (int axis = 0; axis < DIMENSIONS; axis++) {
            lanes share = open_fraction(obstacles, count, span, axis, cell_size);
            if (grid.periodic[axis]) { /* the first face and the last are one */
                const int_lanes on_wall = (coordinate(span, axis) == 0) | (coordinate(span, axis) == grid.cells[axis]);
                for (int shift = -1; shift <= 1; shift += 2) {
                    Span twin = span;
                    twin.at[axis] += shift * grid.cells[axis];
                    share = on_wall ? lesser(share, open_fraction(obstacles, count, twin, axis, cell_size)) : share;
                }
            }
            const int_lanes shut = as_int_lanes(beside(anchors, grid, span, axis, 0)) >> 2 * axis |
                                   as_int_lanes(beside(anchors, grid, span, axis, -1)) >> (2 * axis + 1);
            word |= pack_face((shut & 1) != 0 ? 0.0f : share, axis);
        }
        store(apertures + span.index, as_lanes(word));
    }
}

__kernel void compute_solid_fractions(__global float *solid, Grid grid, Triple cell_size,
                                      __global const Shape *obstacles, int count)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        store(solid + span.index, 1.0f - open_fraction(obstacles, count, span, -1, cell_size));
    }
}

/* The nearest obstacle, with its Dirichlet value in `heat` and whether it has one in `holds_heat`. The value is its
 * velocity along `face_axis`, or with -1 its temperature, which an insulating obstacle lacks. */
INLINE Nearest nearest_dirichlet(__global const Shape *obstacles, Solids solids, Point point, int face_axis)
{
    Nearest nearest = nearest_shape(obstacles, solids.count, point);
    if (face_axis < 0) return nearest;
    nearest.heat = 0.0f;
    nearest.holds_heat = 1.0f;
    FOR_EACH_AXIS (axis)
        if (axis == face_axis && solids.any_moves && any_lane(nearest.distance < (lanes)solids.cell_size.at[0]))
            nearest.heat = nearest_velocity(obstacles, solids.count, point, axis);
    return nearest;
}

/* A link joins a value to one neighbour, and ends early at a Dirichlet boundary (Gibou et al. 2002). Its weight is 1
 * over its length in cells, or 0 at a Neumann boundary. Its value is the Dirichlet value, if any, and otherwise 0. */
typedef struct {
    lanes weight, value;
} Link;

INLINE Link link_to_obstacle(Nearest own, Nearest next, float touching, bool staggered)
{
    const lanes to_surface = within((own.distance - next.distance) / greater(own.distance, touching), 1.0f, 20.0f);
    const lanes dirichlet = staggered ? blend(own.heat, next.heat, 1.0f / to_surface) : next.heat;
    return (Link){next.distance > touching ? 1.0f : next.holds_heat * to_surface,
                  next.distance > touching ? 0.0f : dirichlet};
}

INLINE Link link_to_wall(BoundaryCondition side, Grid grid, Span span, int axis, int on_faces)
{
    Link link = {(lanes)(side.kind == BOUNDARY_DIRICHLET || side.kind == BOUNDARY_INFLOW ? 2.0f - on_faces : 0.0f),
                 (lanes)side.value};
    FOR_EACH_AXIS (along)
        if (side.parabolic && along != axis && !grid.periodic[along])
            link.value *= PARABOLA(to_float(coordinate(span, along)), grid.cells[along]);
    return link;
}

/* The stencil of diffuse.cl. Plane 0 sums the weights of a value's links, and plane 1 sums weight times value. A weight
 * sum of -1 marks a value that diffusion leaves alone, and -2 one that it sets to plane 1. For a staggered channel,
 * `grid` counts the faces on both walls. */
__kernel void build_diffusion_stencil(__global float *stencil, Grid grid, BoundaryConditions conditions, int channel,
                                      __global const Shape *obstacles, Solids solids)
{
    const Triple cell_size = solids.cell_size;
    const int face_axis = conditions.staggered ? channel : -1;
    const float touching = TOUCHING * cell_size.at[0];
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const Point centre = place_of(span, face_axis, cell_size);
        const Nearest own = nearest_dirichlet(obstacles, solids, centre, face_axis);
        lanes total = 0.0f, dirichlet = 0.0f, clearance = to_float(grid.cells[0] - coordinate(span, 0));
        NARROW_UNROLLED_FOR (int wall = 0; wall < 2 * DIMENSIONS; wall++) {
            const int axis = wall / 2, step = wall % 2 ? 1 : -1, on_faces = axis == face_axis;
            const BoundaryCondition side = channel == 0   ? conditions.sides[0][wall]
                                           : channel == 1 ? conditions.sides[1][wall]
                                                          : conditions.sides[2][wall];
            const float dirichlet_faces = on_faces && side.kind == BOUNDARY_DIRICHLET;
            const lanes to_end = to_float(step * ((step < 0 ? 0 : grid.cells[axis] - 1) - coordinate(span, axis)));
            const int_lanes beyond = to_end <= dirichlet_faces;
            clearance = lesser(clearance, to_end + 1.0f - dirichlet_faces);

            Point point = centre;
            point.at[axis] += (beyond ? (lanes)(step - step * grid.cells[axis]) : (lanes)step) * cell_size.at[axis];
            Link link = link_to_obstacle(own, nearest_dirichlet(obstacles, solids, point, face_axis), touching,
                                         conditions.staggered);
            if (side.kind != BOUNDARY_PERIODIC) {
                const Link wall_link = link_to_wall(side, grid, span, axis, on_faces);
                link = (Link){beyond ? wall_link.weight : link.weight, beyond ? wall_link.value : link.value};
            }
            total += link.weight;
            dirichlet += link.weight * link.value;
        }
        const int_lanes inside = own.distance <= touching;
        store(stencil + span.index, inside ? -1.0f - own.holds_heat : clearance > 0.0f ? total : -1.0f);
        store(stencil + grid.plane + span.index, inside ? own.heat : dirichlet);
    }
}
