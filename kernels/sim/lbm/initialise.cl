/* Initialises new tiles: walls, obstacles, and at the start of a run the scene's fills. */
#include "kernels/sim/lbm/brush_dye.cl"
#include "kernels/sim/lbm/hydrostatics.cl"
#include "kernels/sim/lbm/walls.cl"

typedef struct {
    lanes state, mass, dye[3];
    LbmCell cell;
} InitialCell;

/* The signed distance by the shape's SDF alone, without the box that bounds it. */
INLINE lanes sdf_distance(__global const Shape *shapes, Shape shape, Point point)
{
    return texel_size(shape) * sdf_value(shapes, shape, point, 0);
}

/* Returns how far a ray from inside a cylinder runs before it leaves through the round side. */
INLINE lanes cylinder_exit_distance(Shape shape, Point from, const float *direction)
{
    const float radius = shape.cylinder == 1 ? shape.half_sides[1] : shape.half_sides[0];
    lanes ahead = 0.0f, squares = -radius * radius;
    float rate = 0.0f;
    FOR_EACH_AXIS (axis) {
        if (axis + 1 == shape.cylinder) continue;
        const lanes away = from.at[axis] - shape.centre[axis];
        ahead += away * direction[axis];
        squares += away * away;
        rate += direction[axis] * direction[axis];
    }
    return rate > 1e-12f ? (root(greater(ahead * ahead - rate * squares, 0.0f)) - ahead) / rate : (lanes)FLT_MAX;
}

/* Returns how far a ray from inside a shape runs before it leaves, and 0 from outside. In an SDF it returns one
 * sphere-tracing step of that distance. */
INLINE lanes exit_distance(__global const Shape *shapes, Shape shape, Point from, const float *direction,
                           float cell_size)
{
    lanes distance = FLT_MAX, ahead = 0.0f, squares = 0.0f;
    FOR_EACH_AXIS (axis) {
        const lanes away = from.at[axis] - shape.centre[axis];
        const float side = direction[axis] > 0.0f ? shape.half_sides[axis] : -shape.half_sides[axis];
        if (direction[axis] != 0.0f) distance = lesser(distance, (side - away) / direction[axis]);
        ahead += away * direction[axis];
        squares += away * away;
    }
    if (shape.radius > 0.0f)
        distance = root(greater(ahead * ahead - squares + shape.radius * shape.radius, 0.0f)) - ahead;
    if (shape.cylinder) distance = lesser(distance, cylinder_exit_distance(shape, from, direction));
    if (shape.sdf) {
        const lanes inward = -sdf_distance(shapes, shape, from);
        distance = inward > 0.0f ? lesser(distance, greater(inward, 0.15f * cell_size)) : 0.0f;
    }
    return shape_distance(shape, from) <= 0.01f * cell_size ? greater(distance, 0.0f) : 0.0f;
}

/* Returns the hydrostatic δρ under the resting fills above a point, which may be stacked (Reid 2009, 3.1). With the
 * pressure ρ / 3, balance at the depth d gives δρ = exp(3 g d) - 1, which is taken to the second order. A centre just
 * above the surface has a negative depth, so a partly filled cell looks up from its lowest point. */
INLINE lanes hydrostatic(LbmDomain domain, __global const Shape *shapes, __global const LbmBrush *fills, Point centre,
                         lanes fill)
{
    float strength = 0.0f, up[3];
    FOR_EACH_AXIS (axis) strength += domain.gravity[axis] * domain.gravity[axis];
    strength = sqrt(strength);
    if (strength == 0.0f) return 0.0f;
    FOR_EACH_AXIS (axis) up[axis] = -domain.gravity[axis] / strength;

    const lanes lowest = fill < 1.0f ? -0.5f * domain.cell_size * hydrostatic_head(gravity_of(up)) : 0.0f;
    lanes depth = lowest;
    for (bool grew = true; grew;) {
        const lanes before = depth;
        for (int i = 0; i < domain.fill_count; i++) {
            Point point;
            FOR_EACH_AXIS (axis) point.at[axis] = centre.at[axis] + depth * up[axis];
            if (fills[i].rests) depth += exit_distance(shapes, fills[i].shape, point, up, domain.cell_size);
        }
        grew = any_lane(depth > before + 0.1f * domain.cell_size);
    }
    const lanes delta_rho = depth > lowest ? 3.0f * strength * depth / domain.cell_size : 0.0f;
    return delta_rho * (1.0f + 0.5f * delta_rho);
}

/* Returns the fraction of a cell that lies in a shape: exact for a box, and estimated from the distance otherwise. */
INLINE lanes coverage_of(__global const Shape *shapes, Shape shape, Point centre, float cell_size)
{
    if (shape.radius > 0.0f || shape.cylinder) return saturate(0.5f - shape_distance(shape, centre) / cell_size);
    lanes cover = 1.0f;
    FOR_EACH_AXIS (axis) {
        const lanes middle = (shape.centre[axis] - centre.at[axis]) / cell_size;
        const float reach = shape.half_sides[axis] / cell_size;
        cover *= saturate(lesser(middle + reach, 0.5f) - greater(middle - reach, -0.5f));
    }
    if (shape.sdf && any_lane(cover > 0.0f)) cover *= saturate(0.5f - sdf_distance(shapes, shape, centre) / cell_size);
    return cover > 0.9999f ? 1.0f : cover < 1e-4f ? 0.0f : cover;
}

/* All filled cells start as interface cells. The first step converts those with no gas neighbour to liquid. */
INLINE InitialCell pour_fills(LbmDomain domain, __global const Shape *shapes, __global const LbmBrush *fills,
                              Point centre)
{
    InitialCell start = {(lanes)0.0f};
    lanes fill = 0.0f;
    for (int i = 0; i < domain.fill_count; i++) {
        const lanes cover = coverage_of(shapes, fills[i].shape, centre, domain.cell_size);
        fill = lesser(fill + cover, 1.0f);
        const lanes share = cover / greater(fill, 1e-9f);
        UNROLLED_FOR (int k = 0; k < 3; k++) {
            start.dye[k] = blend(start.dye[k], dye_of_brush(shapes, fills[i], centre, k), share);
            if (k < DIMENSIONS)
                start.cell.velocity.at[k] = blend(start.cell.velocity.at[k], fills[i].velocity[k], share);
        }
    }
    if (any_lane(fill > 0.0f)) start.cell.delta_rho = hydrostatic(domain, shapes, fills, centre, fill);
    /* A stored velocity leads the physical one by half a step of gravity. */
    FOR_EACH_AXIS (axis) start.cell.velocity.at[axis] += 0.5f * domain.gravity[axis];
    start.mass = fill * (1.0f + start.cell.delta_rho);
    start.state = state_of(fill, fill > 0.0f ? (int_lanes)CELL_INTERFACE : (int_lanes)CELL_GAS);
    return start;
}

INLINE void write_span(Floats own, TileLayout layout, InitialCell start, WallCells walls, int gas_flags)
{
    const lanes outside = walls.solid + walls.is_outflow;
    const lanes inner = (flags_of(start.state) == CELL_GAS) ? state_of(0.0f, gas_flags) : start.state;
    const lanes state = walls.solid > 0.0f        ? state_of(walls.slip, CELL_SOLID)
                        : walls.is_outflow > 0.0f ? state_of(0.0f, GAS_DRAINS)
                                                  : inner;
    for (int plane = 0; plane < layout.row_floats / TILE_X; plane++) store(PLANE(own, plane), 0.0f);
    store(PLANE(own, PLANE_STATE), state);
    store(PLANE(own, PLANE_PENDING), state);
    store(PLANE(own, PLANE_MASS), outside > 0.0f ? 0.0f : start.mass);
    const Moments moments = moments_of(start.cell);
    UNROLLED_FOR (int k = 0; k < MOMENTS; k++) {
        const bool is_flow = k >= MOMENT_MOMENTUM && k < MOMENT_NORMAL;
        const lanes value = outside > 0.0f
                                ? (is_flow ? walls.velocity.at[is_flow ? k - MOMENT_MOMENTUM : 0] * (1.0f / 12) : 0.0f)
                                : moments.at[k];
        store(PLANE(own, layout.moments + k), value);
        store(PLANE(own, layout.next_moments + k), value);
    }
    UNROLLED_FOR (int k = 0; k < 3; k++)
        if (layout.colour) store(PLANE(own, layout.colour + k), start.dye[k]);
}

/* Coarse tiles, ghost tiles and the fine tiles that replace a coarse one are all liquid from the start. */
INLINE InitialCell as_liquid(InitialCell start, LbmDomain domain, Span span)
{
    int_lanes by_wall = 0;
    FOR_EACH_AXIS (axis)
        if (!domain.periodic[axis])
            by_wall |= (coordinate(span, axis) == domain.low[axis]) | (coordinate(span, axis) == domain.high[axis] - 1);
    start.state = state_of(1.0f, by_wall ? (int_lanes)(CELL_LIQUID | WET_BY_SOLID) : (int_lanes)CELL_LIQUID);
    start.mass = 0.0f;
    return start;
}

__kernel void initialise_tiles(TILE_PARAMETERS, LbmDomain domain, __global const Shape *shapes,
                               __global const LbmBrush *fills, int is_deep)
{
    OPEN_TILE(context);
    const bool is_sentinel = context.tile->level < 0;
    if (is_sentinel) domain.fill_count = 0;
    if (is_sentinel || is_deep) domain.obstacle_count = 0;
    const Triple cell_size = {{domain.cell_size, domain.cell_size, domain.cell_size}};
    FOR_EACH_TILE_SPAN (cell) {
        const Span span = world_span(context, cell);
        const Point centre = place_of(span, -1, cell_size);
        WallCells walls = wall_cells_of(domain, span, is_sentinel);
        const Nearest nearest = nearest_shape(shapes, domain.obstacle_count, centre);
        const int_lanes in_obstacle = nearest.distance <= TOUCHING * domain.cell_size;
        walls.slip = walls.solid > 0.0f ? walls.slip : nearest.slip;
        walls.solid = in_obstacle ? 1.0f : walls.solid;
        InitialCell start = pour_fills(domain, shapes, fills, centre);
        if (is_deep) start = as_liquid(start, domain, span);
        write_span(own_floats(context, cell), layout, start, walls, is_sentinel ? GAS_MISSING : CELL_GAS);
    }
    if (get_global_id(0) == 0)
        header_of(context, SELF)[HEADER_ACTIVE] = header_of(context, SELF)[HEADER_CONVERTING] = 0;
}

/* Writes a dense field that is 1 in the cells that obstacles make solid, and 0 elsewhere. */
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
