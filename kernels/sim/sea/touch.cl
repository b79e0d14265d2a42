/* What acts on the sea, and what is read from it. Built for three dimensions, since shapes and the eye have them. */
#include "kernels/core/scene/shape.cl"
#include "kernels/sim/sea/cell.cl"
#include "kernels/sim/vision/projection.cl"

INLINE Point point_at(Span span, SeaPlace position, lanes height)
{
    return (Point){{position.low[0] + (to_float(coordinate(span, 0)) + 0.5f) * position.cell_size, height,
                    position.low[1] + (to_float(coordinate(span, 1)) + 0.5f) * position.cell_size}};
}

/* Over the cells and one more on each side. */
__kernel void find_land(__global float *land, Grid grid, SeaPlace position, __global const Shape *shapes, int count,
                        int takes_movers)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 2) {
        const Span span = span_at(grid, x - 1, (int)get_global_id(1) - 1, 0);
        const Point point = point_at(span, position, 0.99f * position.depth);
        const int_lanes is_beyond = (coordinate(span, 0) < 0) | (coordinate(span, 0) >= grid.cells[0]) |
                                    (coordinate(span, 1) < 0) | (coordinate(span, 1) >= grid.cells[1]);
        lanes values[LAND_PLANES] = {(lanes)0.0f};
        for (int i = 0; i < count; i++) {
            const int_lanes is_in = stored_distance(shapes, shapes[i], point, position.cell_size) <= 0.0f;
            if (!any_lane(is_in) || (shapes[i].has_moved && !takes_movers)) continue;
            const Point velocity = shape_velocity(shapes, shapes[i], point);
            values[LAND_SOLID] = is_in ? 1.0f : values[LAND_SOLID];
            UNROLLED_FOR (int k = 0; k < 2; k++)
                values[LAND_VELOCITY + k] =
                    is_in ? within(velocity.at[2 * k] / position.speed_unit, -0.2f, 0.2f) : values[LAND_VELOCITY + k];
        }
        UNROLLED_FOR (int k = 0; k < LAND_PLANES; k++)
            store_where(land + span.index + k * grid.plane, is_beyond ? (lanes)(k == LAND_SOLID) : values[k],
                        coordinate(span, 0) <= grid.cells[0]);
    }
}

/* Raises the sea to the top of a box or a ball, and gives it this velocity there. */
__kernel void fill_sea(__global float *sea, Grid grid, SeaPlace position, Shape shape, Triple velocity)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes distance = shape_distance(shape, point_at(span, position, shape.centre[1]));
        const lanes cap = root(greater(-distance * (2.0f * shape.radius + distance), 0.0f));
        const SeaCell cell = load_sea(sea + span.index, grid);
        const lanes rise = greater(cell.rise, (shape.centre[1] + shape.half_sides[1] + cap) / position.depth - 1.0f);
        const int_lanes is_in = distance <= 0.0f;
        const lanes scale = (1.0f + rise) / position.speed_unit;
        store_sea(sea + span.index, grid,
                  with_flow(cell, is_in ? rise : cell.rise, is_in ? scale * velocity.at[0] : cell.flow[0],
                            is_in ? scale * velocity.at[2] : cell.flow[1]));
    }
}

/* A dent with a rim that holds what it takes, over `width` cells from the corner. */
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

__kernel void sea_follows_motion(__global float *sea, Grid grid, int level, __global const float *motion,
                                 Grid motion_grid, Projection projection)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        int_lanes pixel;
        const lanes share = motion_behind((Span){{x, level, span.at[1]}, 0}, motion, motion_grid, projection, &pixel);
        if (!any_lane(share > 0.0f)) continue;
        const SeaCell cell = load_sea(sea + span.index, grid);
        Point velocity = {{cell.flow[0], (lanes)0.0f, cell.flow[1]}};
        follow(&velocity, motion, motion_grid, pixel, projection, share);
        store_sea(sea + span.index, grid, with_flow(cell, cell.rise, velocity.at[0], velocity.at[2]));
    }
}

/* Of the neighbour, or of the cell itself where that is land. */
INLINE lanes rise_beside(__global const float *sea, __global const float *land, int index, int step)
{
    return load(land + index + step) > 0.0f ? load(sea + index) : load(sea + index + step);
}

/* Four numbers of 16 bits: the slope along x and z, how the surface gathers light, and the height. */
__kernel void pack_sea(__global uint *texels, int pitch, __global const float *sea, __global const float *land,
                       Grid grid, float depth, float focus)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes own = load(sea + span.index);
        lanes values[4] = {(lanes)0.0f, (lanes)0.0f, (lanes)0.0f, own};
        UNROLLED_FOR (int axis = 0; axis < 2; axis++) {
            const lanes before = rise_beside(sea, land, span.index, -stride_of(grid, axis)),
                        after = rise_beside(sea, land, span.index, stride_of(grid, axis));
            values[axis] = 0.5f / STEEPEST_SEA * depth * (after - before);
            values[2] += focus * depth * (2.0f * own - before - after);
        }
        union {
            int_lanes wide[2];
            uint at[2][LANES];
        } words;
        UNROLLED_FOR (int k = 0; k < 2; k++)
            words.wide[k] = to_int(32768.0f + 32767.0f * within(values[2 * k], -1.0f, 1.0f)) |
                            to_int(32768.0f + 32767.0f * within(values[2 * k + 1], -1.0f, 1.0f)) << 16;
        UNROLLED_FOR (int i = 0; i < 2 * LANES; i++) texels[2 * (span.at[1] * pitch + x) + i] = words.at[i % 2][i / 2];
    }
}
