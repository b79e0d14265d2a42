/* What acts on the sea: land, fills, dents and cameras. It is built for three dimensions, as shapes are 3D. */
#include "kernels/core/scene/shape.cl"
#include "kernels/sim/sea/cell.cl"
#include "kernels/sim/vision/projection.cl"

INLINE Point point_at(Span span, SeaPlace placement, lanes height)
{
    return (Point){{placement.low[0] + (to_float(coordinate(span, 0)) + 0.5f) * placement.cell_size, height,
                    placement.low[1] + (to_float(coordinate(span, 1)) + 0.5f) * placement.cell_size}};
}

/* Whether a shape may be too thin to hold an end of every lattice link that crosses it. */
INLINE bool may_be_thin(Shape shape, float cell_size)
{
    const float narrowest = LESSER_OF(shape.half_sides[0], LESSER_OF(shape.half_sides[1], shape.half_sides[2]));
    return shape.sdf || (shape.hollow > 0.0f ? shape.hollow : 2.0f * (narrowest + shape.radius)) < 1.5f * cell_size;
}

/* Whether a shape cuts the nearer half of a link that leads from a cell's centre to one outside the shape. No obstacle
 * is thinner than `thickness`, so sphere tracing can add most of that to each stride. */
INLINE int_lanes cuts_a_link(__global const Shape *shapes, Shape shape, Point centre, lanes distance, float cell_size,
                             float thickness)
{
    int_lanes cuts = 0;
#pragma nounroll
    for (int link = 0; link < 9; link++) {
        const int x = link % 3 - 1, z = link / 3 - 1;
        const float per_length = (x && z ? M_SQRT1_2_F : 1.0f) / cell_size;
        int_lanes goes_on = link == 4 ? (int_lanes)0 : distance * per_length < (lanes)0.5f;
        lanes share = 1.0f, reached = 0.0f; /* of the link; its far end is probed first */
        for (bool is_first = true; any_lane(goes_on); is_first = false) {
            const Point point = {
                {centre.at[0] + share * x * cell_size, centre.at[1], centre.at[2] + share * z * cell_size}};
            const lanes found = stored_distance(shapes, shape, point, cell_size);
            if (!is_first) cuts |= goes_on & (found < (lanes)(-0.1f * thickness));
            goes_on &= is_first ? found > (lanes)0.0f : !cuts & (share < (lanes)0.5f);
            reached += (greater(is_first ? distance : found, 0.0f) + 0.7f * thickness) * per_length;
            share = lesser(reached, 0.5f);
        }
    }
    return cuts;
}

/* Marks as land the cells where an obstacle crosses the surface at rest, and a border of one cell round the grid. A
 * wall that is thinner than the sea's cells takes the cells nearest to it. */
__kernel void find_land(__global float *land, Grid grid, SeaPlace placement, __global const Shape *shapes, int count,
                        int includes_moving, float thickness)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 2) {
        const Span span = span_at(grid, x - 1, (int)get_global_id(1) - 1, 0);
        const Point point = point_at(span, placement, 0.99f * placement.depth);
        const int_lanes is_beyond = (coordinate(span, 0) < 0) | (coordinate(span, 0) >= grid.cells[0]) |
                                    (coordinate(span, 1) < 0) | (coordinate(span, 1) >= grid.cells[1]);
        lanes values[LAND_PLANES] = {(lanes)0.0f};
        for (int i = 0; i < count; i++) {
            if (shapes[i].has_moved && !includes_moving) continue;
            const lanes distance = stored_distance(shapes, shapes[i], point, placement.cell_size);
            int_lanes is_in = distance <= 0.0f;
            if (any_lane(!is_in & (distance < (lanes)placement.cell_size)) &&
                may_be_thin(shapes[i], placement.cell_size))
                is_in |=
                    cuts_a_link(shapes, shapes[i], point, is_in ? FLT_MAX : distance, placement.cell_size, thickness);
            if (!any_lane(is_in)) continue;
            const Point velocity = shape_velocity(shapes, shapes[i], point);
            values[LAND_SOLID] = is_in ? 1.0f : values[LAND_SOLID];
            UNROLLED_FOR (int k = 0; k < 2; k++)
                values[LAND_VELOCITY + k] =
                    is_in ? within(velocity.at[2 * k] / placement.speed_unit, -0.2f, 0.2f) : values[LAND_VELOCITY + k];
        }
        UNROLLED_FOR (int k = 0; k < LAND_PLANES; k++)
            store_where(land + span.index + k * grid.plane, is_beyond ? (lanes)(k == LAND_SOLID) : values[k],
                        coordinate(span, 0) <= grid.cells[0]);
    }
}

/* Raises the sea to the top of a box, a sphere or a cylinder, and gives it this velocity there. */
__kernel void fill_sea(__global float *sea, Grid grid, SeaPlace placement, Shape shape, Triple velocity)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const Point point = point_at(span, placement, shape.centre[1]);
        const lanes distance = shape_distance(shape, point);
        lanes cap = root(greater(-distance * (2.0f * shape.radius + distance), 0.0f));
        if (shape.cylinder == 1 || shape.cylinder == 3) {
            const float radius = shape.half_sides[1];
            const lanes aside = shape.cylinder == 1 ? point.at[2] - shape.centre[2] : point.at[0] - shape.centre[0];
            cap = root(greater(radius * radius - aside * aside, 0.0f)) - radius;
        }
        const SeaCell cell = load_sea(sea + span.index, grid);
        const lanes elevation =
            greater(cell.elevation, (shape.centre[1] + shape.half_sides[1] + cap) / placement.depth - 1.0f);
        const int_lanes is_in = distance <= 0.0f;
        const lanes scale = (1.0f + elevation) / placement.speed_unit;
        store_sea(sea + span.index, grid,
                  with_flow(cell, is_in ? elevation : cell.elevation,
                            is_in ? scale * velocity.at[0] : cell.discharge[0],
                            is_in ? scale * velocity.at[2] : cell.discharge[1]));
    }
}

/* Lowers the surface by depth (1 - r²)³ (1 - 5 r²), with r in radii. The dent's rim holds the volume that its middle
 * loses. The launch covers rows of `width` cells from (low_x, low_z). */
__kernel void dent_sea(__global float *sea, Grid grid, int low_x, int low_z, int width, float x, float z, float radius,
                       float depth)
{
    FOR_EACH_SPAN (along, width) {
        const Span span = span_at(grid, low_x + along, low_z + get_global_id(1), 0);
        const lanes away = to_float(coordinate(span, 0)) - x;
        const lanes square = lesser((away * away + (span.at[1] - z) * (span.at[1] - z)) / (radius * radius), 1.0f);
        const lanes rest = 1.0f - square;
        store_where(sea + span.index, load(sea + span.index) - depth * rest * rest * rest * (1.0f - 5.0f * square),
                    in_row(grid, span));
    }
}

/* Blends the discharge toward the optical flow that a camera sees. */
__kernel void sea_follows_motion(__global float *sea, Grid grid, int level, __global const float *motion,
                                 Grid motion_grid, Projection projection)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        int_lanes pixel;
        const lanes weight = motion_behind((Span){{x, level, span.at[1]}, 0}, motion, motion_grid, projection, &pixel);
        if (!any_lane(weight > 0.0f)) continue;
        const SeaCell cell = load_sea(sea + span.index, grid);
        Point velocity = {{cell.discharge[0], (lanes)0.0f, cell.discharge[1]}};
        follow(&velocity, motion, motion_grid, pixel, projection, weight);
        store_sea(sea + span.index, grid, with_flow(cell, cell.elevation, velocity.at[0], velocity.at[2]));
    }
}
