/* How obstacles and walls lie on the grid. */
#include "kernels/sim/grid/faces.cl"
#include "kernels/sim/grid/walls.cl"

/* A point on the surface counts as solid, so a box that ends on a face closes it. In cells. */
#define TOUCHING 1e-3f

/* The share of a cell, or of its low face across `face_axis`, that no obstacle covers. */
INLINE lanes open_share(__global const Shape *obstacles, int count, Span span, int face_axis, Triple cell_size)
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

__kernel void open_faces(__global float *open, Grid grid, Triple cell_size, __global const Shape *obstacles, int count)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 1) {
        const Span span = own_span(grid, x);
        int_lanes word = 0;
        for (int axis = 0; axis < DIMENSIONS; axis++) {
            lanes share = open_share(obstacles, count, span, axis, cell_size);
            if (grid.periodic[axis]) { /* the first face and the last are one */
                const int_lanes on_wall = (coordinate(span, axis) == 0) | (coordinate(span, axis) == grid.cells[axis]);
                for (int turn = -1; turn <= 1; turn += 2) {
                    Span twin = span;
                    twin.at[axis] += turn * grid.cells[axis];
                    share = on_wall ? lesser(share, open_share(obstacles, count, twin, axis, cell_size)) : share;
                }
            }
            word |= face_bits(share, axis);
        }
        store(open + span.index, as_lanes(word));
    }
}

__kernel void solid_cells(__global float *solid, Grid grid, Triple cell_size, __global const Shape *obstacles,
                          int count)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        store(solid + span.index, 1.0f - open_share(obstacles, count, span, -1, cell_size));
    }
}

/* An obstacle holds the velocity across `face_axis` at its own, and with -1 a temperature only if it has one. */
INLINE Nearest nearest_holder(__global const Shape *obstacles, Solids solids, Point point, int face_axis)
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

/* A link's weight is 1 over its length in cells. Its value is 0 unless it ends on something that holds one. */
typedef struct {
    lanes weight, value;
} Link;

INLINE Link link_to_obstacle(Nearest own, Nearest next, float touching, bool staggered)
{
    const lanes to_surface = within((own.distance - next.distance) / greater(own.distance, touching), 1.0f, 20.0f);
    const lanes held = staggered ? blend(own.heat, next.heat, 1.0f / to_surface) : next.heat;
    return (Link){next.distance > touching ? 1.0f : next.holds_heat * to_surface,
                  next.distance > touching ? 0.0f : held};
}

INLINE Link link_to_wall(Side side, Grid grid, Span span, int axis, int on_faces)
{
    Link link = {(lanes)(side.kind == SIDE_HELD || side.kind == SIDE_INFLOW ? 2.0f - on_faces : 0.0f),
                 (lanes)side.value};
    FOR_EACH_AXIS (along)
        if (side.parabolic && along != axis && !grid.periodic[along])
            link.value *= PARABOLA(to_float(coordinate(span, along)), grid.cells[along]);
    return link;
}

/* For diffusion. Plane 0 of `links` sums the weights of a value's links, and plane 1 weight times value. A sum of -1
 * marks a value that takes no part, and -2 one that is set to plane 1. For a staggered channel, `grid` counts the faces
 * on both walls. */
__kernel void link_cells(__global float *links, Grid grid, WallRules rules, int channel,
                         __global const Shape *obstacles, Solids solids)
{
    const Triple cell_size = solids.cell_size;
    const int face_axis = rules.staggered ? channel : -1;
    const float touching = TOUCHING * cell_size.at[0];
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const Point centre = place_of(span, face_axis, cell_size);
        const Nearest own = nearest_holder(obstacles, solids, centre, face_axis);
        lanes total = 0.0f, held = 0.0f, clearance = to_float(grid.cells[0] - coordinate(span, 0));
        NARROW_UNROLLED_FOR (int wall = 0; wall < 2 * DIMENSIONS; wall++) {
            const int axis = wall / 2, step = wall % 2 ? 1 : -1, on_faces = axis == face_axis;
            const Side side = channel == 0   ? rules.sides[0][wall]
                              : channel == 1 ? rules.sides[1][wall]
                                             : rules.sides[2][wall];
            const float held_faces = on_faces && side.kind == SIDE_HELD;
            const lanes to_end = to_float(step * ((step < 0 ? 0 : grid.cells[axis] - 1) - coordinate(span, axis)));
            const int_lanes beyond = to_end <= held_faces;
            clearance = lesser(clearance, to_end + 1.0f - held_faces);

            Point point = centre;
            point.at[axis] += (beyond ? (lanes)(step - step * grid.cells[axis]) : (lanes)step) * cell_size.at[axis];
            Link link =
                link_to_obstacle(own, nearest_holder(obstacles, solids, point, face_axis), touching, rules.staggered);
            if (side.kind != SIDE_WRAP) {
                const Link wall_link = link_to_wall(side, grid, span, axis, on_faces);
                link = (Link){beyond ? wall_link.weight : link.weight, beyond ? wall_link.value : link.value};
            }
            total += link.weight;
            held += link.weight * link.value;
        }
        const int_lanes inside = own.distance <= touching;
        store(links + span.index, inside ? -1.0f - own.holds_heat : clearance > 0.0f ? total : -1.0f);
        store(links + grid.plane + span.index, inside ? own.heat : held);
    }
}
