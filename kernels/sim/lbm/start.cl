/* Starts new tiles: walls, obstacles, and at the very start the scene's fills. */
#include "kernels/sim/lbm/border.cl"
#include "kernels/sim/lbm/dye.cl"

typedef struct {
    lanes state, mass, dye[3];
    Cell cell;
} Start;

/* As if the stencil had no box round it. */
INLINE lanes sdf_distance(__global const Shape *shapes, Shape shape, Point point)
{
    return texel_size(shape) * sdf_value(shapes, shape, point, 0);
}

/* How far a ray from inside a shape runs before it leaves, or in a stencil a part of that way; 0 from outside. */
INLINE lanes way_out(__global const Shape *shapes, Shape shape, Point from, const float *direction, float cell_size)
{
    lanes way = FLT_MAX, ahead = 0.0f, squares = 0.0f;
    FOR_EACH_AXIS (axis) {
        const lanes away = from.at[axis] - shape.centre[axis];
        const float side = direction[axis] > 0.0f ? shape.half_sides[axis] : -shape.half_sides[axis];
        if (direction[axis] != 0.0f) way = lesser(way, (side - away) / direction[axis]);
        ahead += away * direction[axis];
        squares += away * away;
    }
    if (shape.radius > 0.0f) way = root(greater(ahead * ahead - squares + shape.radius * shape.radius, 0.0f)) - ahead;
    if (shape.sdf) {
        const lanes inward = -sdf_distance(shapes, shape, from);
        way = inward > 0.0f ? lesser(way, greater(inward, 0.15f * cell_size)) : 0.0f;
    }
    return shape_distance(shape, from) <= 0.01f * cell_size ? greater(way, 0.0f) : 0.0f;
}

/* δρ under the weight of the resting fills above, which may be stacked (Reid 2009). */
INLINE lanes hydrostatic(Ground ground, __global const Shape *shapes, __global const WaterBrush *fills, Point centre)
{
    float strength = 0.0f, up[3];
    FOR_EACH_AXIS (axis) strength += ground.gravity[axis] * ground.gravity[axis];
    strength = sqrt(strength);
    if (strength == 0.0f) return 0.0f;
    FOR_EACH_AXIS (axis) up[axis] = -ground.gravity[axis] / strength;

    lanes depth = 0.0f;
    for (bool grew = true; grew;) {
        const lanes before = depth;
        for (int i = 0; i < ground.fill_count; i++) {
            Point point;
            FOR_EACH_AXIS (axis) point.at[axis] = centre.at[axis] + depth * up[axis];
            if (fills[i].rests) depth += way_out(shapes, fills[i].shape, point, up, ground.cell_size);
        }
        grew = any_lane(depth > before + 0.1f * ground.cell_size);
    }
    const lanes squeeze = 3.0f * strength * depth / ground.cell_size;
    return squeeze * (1.0f + 0.5f * squeeze);
}

/* The share of a cell in a shape: exact for a box, and for a sphere or a stencil by its distance. */
INLINE lanes cover_of(__global const Shape *shapes, Shape shape, Point centre, float cell_size)
{
    if (shape.radius > 0.0f) return unit_range(0.5f - shape_distance(shape, centre) / cell_size);
    lanes cover = 1.0f;
    FOR_EACH_AXIS (axis) {
        const lanes middle = (shape.centre[axis] - centre.at[axis]) / cell_size;
        const float reach = shape.half_sides[axis] / cell_size;
        cover *= unit_range(lesser(middle + reach, 0.5f) - greater(middle - reach, -0.5f));
    }
    if (shape.sdf && any_lane(cover > 0.0f))
        cover *= unit_range(0.5f - sdf_distance(shapes, shape, centre) / cell_size);
    return cover > 0.9999f ? 1.0f : cover < 1e-4f ? 0.0f : cover;
}

/* All water starts as surface. The first step makes liquid of what has no gas beside it. */
INLINE Start pour_fills(Ground ground, __global const Shape *shapes, __global const WaterBrush *fills, Point centre)
{
    Start start = {(lanes)0.0f};
    lanes fill = 0.0f;
    for (int i = 0; i < ground.fill_count; i++) {
        const lanes cover = cover_of(shapes, fills[i].shape, centre, ground.cell_size);
        fill = lesser(fill + cover, 1.0f);
        const lanes share = cover / greater(fill, 1e-9f);
        UNROLLED_FOR (int k = 0; k < 3; k++) {
            start.dye[k] = blend(start.dye[k], dye_of_brush(shapes, fills[i], centre, k), share);
            if (k < DIMENSIONS)
                start.cell.velocity.at[k] = blend(start.cell.velocity.at[k], fills[i].velocity[k], share);
        }
    }
    if (any_lane(fill > 0.0f)) start.cell.compression = hydrostatic(ground, shapes, fills, centre);
    /* What is stored has had its step's gravity, of which half is yet to come. */
    FOR_EACH_AXIS (axis)
        start.cell.velocity.at[axis] += 0.5f * ground.gravity[axis] * (start.cell.compression > 0.0f ? fill : 1.0f);
    start.mass = fill * (1.0f + start.cell.compression);
    start.state = state_of(fill, fill > 0.0f ? (int_lanes)CELL_SURFACE : (int_lanes)CELL_GAS);
    return start;
}

INLINE void write_span(Floats own, Layout layout, Start start, Border border, int gas_flags)
{
    const lanes outside = border.solid + border.drains;
    const lanes inner = (flags_of(start.state) == CELL_GAS) ? state_of(0.0f, gas_flags) : start.state;
    const lanes state = border.solid > 0.0f    ? state_of(border.slip, CELL_SOLID)
                        : border.drains > 0.0f ? state_of(0.0f, GAS_DRAINS)
                                               : inner;
    for (int plane = 0; plane < layout.row_floats / TILE_X; plane++) store(PLANE(own, plane), 0.0f);
    store(PLANE(own, PLANE_STATE), state);
    store(PLANE(own, PLANE_WISH), state);
    store(PLANE(own, PLANE_MASS), outside > 0.0f ? 0.0f : start.mass);
    const Moments moments = moments_of(start.cell);
    UNROLLED_FOR (int k = 0; k < MOMENTS; k++) {
        const bool is_flow = k >= MOMENT_FLOW && k < MOMENT_NORMAL;
        const lanes value = outside > 0.0f
                                ? (is_flow ? border.velocity.at[is_flow ? k - MOMENT_FLOW : 0] * (1.0f / 12) : 0.0f)
                                : moments.at[k];
        store(PLANE(own, layout.moments + k), value);
        store(PLANE(own, layout.next_moments + k), value);
    }
    UNROLLED_FOR (int k = 0; k < 3; k++)
        if (layout.colour) store(PLANE(own, layout.colour + k), start.dye[k]);
}

/* Coarse tiles, ghosts and what comes of them hold liquid from the start. */
INLINE Start as_liquid(Start start, Ground ground, Span span)
{
    int_lanes by_wall = 0;
    FOR_EACH_AXIS (axis)
        if (!ground.periodic[axis])
            by_wall |= (coordinate(span, axis) == ground.low[axis]) | (coordinate(span, axis) == ground.high[axis] - 1);
    start.state = state_of(1.0f, by_wall ? (int_lanes)(CELL_LIQUID | WET_BY_SOLID) : (int_lanes)CELL_LIQUID);
    start.mass = 0.0f;
    return start;
}

__kernel void start_tiles(TILE_PARAMETERS, Ground ground, __global const Shape *shapes,
                          __global const WaterBrush *fills, int is_deep)
{
    OPEN_TILE(position);
    const bool is_stand_in = position.tile->level < 0;
    if (is_stand_in) ground.fill_count = 0;
    if (is_stand_in || is_deep) ground.obstacle_count = 0;
    const Triple cell_size = {{ground.cell_size, ground.cell_size, ground.cell_size}};
    FOR_EACH_TILE_SPAN (cell) {
        const Span span = world_span(position, cell);
        const Point centre = place_of(span, -1, cell_size);
        Border border = border_of(ground, span, is_stand_in);
        const Nearest nearest = nearest_shape(shapes, ground.obstacle_count, centre);
        const int_lanes in_obstacle = nearest.distance <= TOUCHING * ground.cell_size;
        border.slip = border.solid > 0.0f ? border.slip : nearest.slip;
        border.solid = in_obstacle ? 1.0f : border.solid;
        Start start = pour_fills(ground, shapes, fills, centre);
        if (is_deep) start = as_liquid(start, ground, span);
        write_span(own_floats(position, cell), layout, start, border, is_stand_in ? GAS_MISSING : CELL_GAS);
    }
    if (get_global_id(0) == 0) header_of(position, SELF)[HEADER_BUSY] = header_of(position, SELF)[HEADER_WISHED] = 0;
}

/* A dense field, 1 in the cells that obstacles make solid. */
__kernel void mark_obstacles(__global float *solid, int width, float cell_size, __global const Shape *obstacles,
                             int count)
{
    const Triple sizes = {{cell_size, cell_size, cell_size}};
    FOR_EACH_SPAN (x, width) {
        const Span span = {{x, get_global_id(1), get_global_id(2)}, 0};
        const lanes distance = nearest_shape(obstacles, count, place_of(span, -1, sizes)).distance;
        store_where(solid + (get_global_id(2) * get_global_size(1) + get_global_id(1)) * width + x,
                    distance <= TOUCHING * cell_size ? (lanes)1.0f : (lanes)0.0f, coordinate(span, 0) < width);
    }
}
