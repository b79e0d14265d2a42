/* Volume correction for each connected body of liquid.
 *
 * Every cell holds a share of the volume that the liquid should have. After advection each share follows the flow to
 * the component that it ends in, so splits and merges need no case of their own. A component with the volume V, the
 * area A and the shares S then moves its surface outward by (S - V) / A, and deals S out to its cells again.
 *
 * Volumes are integers, with `unit` to a cell, so the order of the sums changes no bit. */
#pragma once

#include "kernels/sim/grid/anchors.h"
#include "kernels/sim/grid/components.cl"
#include "kernels/sim/levelset/phi.h"
#include "kernels/sim/levelset/spray_plan.cl"

#define FARTHEST_RISE 0.1f /* cells in a step */
#define MOST_DODGES 64     /* steps of half a cell, out of the way of an obstacle */
#define SEED_VOLUME 2.0f   /* cells of unseen liquid in one place, which make a drop again */

/* A cell's liquid fraction is clamp(1/2 - φ, 0, 1) of its open part. */
INLINE int_lanes counted_volume(lanes phi, lanes open_fraction, float unit)
{
    return to_int(saturate(0.5f - phi) * open_fraction * unit + 0.5f);
}

/* The smoothed delta function max(1 - |φ|, 0). It is even, which leaves a bit for IS_VENTED. */
INLINE int_lanes counted_area(lanes phi, lanes open_fraction, float unit)
{
    return to_int(saturate(1.0f - magnitude(phi)) * open_fraction * unit) & ~IS_VENTED;
}

/* Stochastic rounding, so that small amounts add up without bias. */
INLINE int_lanes round_by_chance(lanes value, int_lanes key, uint seed)
{
    const lanes whole = round_down(value);
    return to_int(hash_unit(as_uint_lanes(key) + seed) < value - whole ? whole + 1.0f : whole);
}

/* Each cell's share becomes the volume that it has. */
__kernel void reset_shares(__global int *shares, __global const float *phi, Grid grid,
                           __global const float *open_fractions, int solid_count, float unit)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const int index = own_span(grid, x).index;
        store_ints(shares + index,
                   counted_volume(load(phi + index), open_fraction_at(open_fractions, solid_count, index), unit));
    }
}

/* What a share needs to find its way. All but `parents` is read only with `solid_count`. */
typedef struct {
    __global const int *parents;
    __global const float *apertures, *open_fractions, *anchors;
    __global const Shape *obstacles;
    int solid_count;
} Maze;

/* Steps to the next cell, unless a wall is in the way. With `ignores_solids`, only the domain's walls are. */
INLINE bool try_step(Maze maze, Grid grid, Cell *cell, int axis, int step, bool ignores_solids)
{
    const int index = index_of(grid, *cell);
    bool is_free = false;
    FOR_EACH_AXIS (k) {
        if (k != axis) continue;
        const int to = cell->at[k] + step, count = grid.cells[k];
        is_free = grid.periodic[k] || (to >= 0 && to < count);
        if (is_free && maze.solid_count && !ignores_solids)
            is_free = as_int(maze.apertures[index + (step > 0) * stride_of(grid, k)]) >> FACE_BITS * k & FACE_MASK;
        if (is_free) cell->at[k] = to < 0 ? count - 1 : to < count ? to : 0;
    }
    return is_free;
}

INLINE bool is_in_component(Maze maze, Grid grid, Cell cell)
{
    return maze.parents[index_of(grid, cell)] != NO_COMPONENT;
}

/* Looks for a component among the neighbours, downstream first. */
INLINE bool step_into_component(Maze maze, Grid grid, Cell *cell, Triple displacement)
{
    const Cell start = *cell;
    float best = -FLT_MAX;
    UNROLLED_FOR (int side = 0; side < 2 * DIMENSIONS; side++) {
        const int step = side % 2 ? 1 : -1;
        Cell next = start;
        if (!try_step(maze, grid, &next, side / 2, step, false) || !is_in_component(maze, grid, next) ||
            step * displacement.at[side / 2] <= best)
            continue;
        best = step * displacement.at[side / 2];
        *cell = next;
    }
    return best > -FLT_MAX;
}

/* A drop or a sheet that has become thinner than a cell is gone from φ. Unless it becomes drops, its share falls, and
 * runs along what it lands on, until it meets liquid or a corner. Returns false if it leaves by an open wall. */
INLINE bool trickle(Maze maze, Grid grid, Cell *cell, VolumeStep step)
{
    const EachLane chance = {as_int_lanes(hash_mix((uint_lanes)(index_of(grid, *cell) + step.seed)) >> 8)};
    const int sideways = step.down < 0
                             ? chance.at[0] % (2 * DIMENSIONS)
                             : (step.down / 2 * 2 + 2 + chance.at[0] % (2 * DIMENSIONS - 2)) % (2 * DIMENSIONS);
    for (int left = grid.cells[0] + grid.cells[1] + grid.cells[2]; left > 0 && !is_in_component(maze, grid, *cell);
         left--) {
        const bool is_buried = maze.solid_count && maze.open_fractions[index_of(grid, *cell)] == 0.0f;
        bool has_moved = false;
        for (int attempt = step.down < 0; attempt < 2 && !has_moved; attempt++) {
            const int wall = attempt ? sideways : step.down;
            has_moved = try_step(maze, grid, cell, wall / 2, wall % 2 ? 1 : -1, is_buried);
            FOR_EACH_AXIS (axis)
                if (!has_moved && axis == wall / 2 && step.open_walls >> wall & 1 &&
                    cell->at[axis] == wall % 2 * (grid.cells[axis] - 1))
                    return false;
        }
        if (!has_moved) break;
    }
    return true;
}

/* A moving obstacle may have covered a share's cell, or have given it to the other side of a thin wall. So the share
 * starts from the cell's earlier anchor, moves with the obstacle, and then climbs the distance field until the cell
 * that it is in must be on its own side. Returns false if it is clear of all that moves. */
INLINE bool dodge_obstacles(Maze maze, Grid grid, Cell *cell, VolumeStep step)
{
    const float size = step.cell_size, clear = 0.9f * size; /* more than half a cell's diagonal */
    const int anchor = as_int(maze.anchors[index_of(grid, *cell)]) >> EARLIER_ANCHOR_SHIFT & NO_ANCHOR;
    Point point, carried;
    FOR_EACH_AXIS (axis)
        point.at[axis] = (cell->at[axis] + 0.5f * (anchor == NO_ANCHOR ? 1 : anchor >> 2 * axis & 3)) * size;
    bool is_hit = false;
    carried = point;
    for (int i = 0; i < maze.solid_count && !is_hit; i++) {
        const Point velocity = shape_velocity(maze.obstacles, maze.obstacles[i], point);
        lanes squares = 0.0f;
        FOR_EACH_AXIS (axis) {
            const lanes way = velocity.at[axis] * step.cells_per_speed * size;
            carried.at[axis] = point.at[axis] + way;
            squares += way * way;
        }
        const lanes reach = squares > 0.0f ? clear + root(squares) : 0.0f;
        is_hit = any_lane(stored_distance(maze.obstacles, maze.obstacles[i], point, FLT_MAX) < reach);
    }
    if (!is_hit) return false;

    /* Each round probes the distance at the point, and a little further along each axis. */
    Triple position = {{0.0f}}, gradient = {{0.0f}};
    FOR_EACH_AXIS (axis) position.at[axis] = greatest_lane(carried.at[axis]);
    float here = 0.0f;
    for (int probe = 0; probe < MOST_DODGES * (DIMENSIONS + 1); probe++) {
        const int along = probe % (DIMENSIONS + 1) - 1;
        FOR_EACH_AXIS (axis) {
            const float inside = LESSER_OF(GREATER_OF(position.at[axis], 0.0f), grid.cells[axis] * size);
            if (probe > 0 && along < 0) position.at[axis] = inside + 0.5f * size * gradient.at[axis];
            point.at[axis] = position.at[axis] + (axis == along ? 0.05f * size : 0.0f);
        }
        const float distance = greatest_lane(nearest_shape(maze.obstacles, maze.solid_count, point).distance);
        if (along < 0) here = distance;
        FOR_EACH_AXIS (axis)
            if (axis == along) gradient.at[axis] = (distance - here) / (0.05f * size);
        /* The domain's walls may push the point back by half a cell. */
        bool is_inside = true;
        FOR_EACH_AXIS (axis) is_inside &= position.at[axis] >= 0.0f && position.at[axis] <= grid.cells[axis] * size;
        if (here > (is_inside ? clear : clear + 0.5f * size)) break;
    }
    *cell = cell_at(grid, position, size);
    return true;
}

/* As plan_births will find. */
INLINE bool becomes_drops(Maze maze, Grid grid, Cell cell, int share, VolumeStep step)
{
    if (!step.sheds || share <= LEAST_PARCEL * step.unit) return false;
    const Span span = span_at(grid, cell.at[0], cell.at[1], cell.at[2]);
    return any_lane(hangs_freely(maze.open_fractions, maze.solid_count, grid, span, step.down) &
                    (coordinate(span, 0) == cell.at[0]));
}

/* Takes a share along the flow, and adds it to the component that it finds. Failing that, it waits in a cell. */
INLINE void deliver_share(__global int *components, Maze maze, Grid grid, Cell cell, Triple displacement, int share,
                          VolumeStep step)
{
    const bool has_dodged = step.solids_move && dodge_obstacles(maze, grid, &cell, step);
    FOR_EACH_AXIS (axis) {
        const float along = displacement.at[axis], distance = along < 0.0f ? -along : along;
        int left = !has_dodged && distance < grid.cells[axis] ? (int)(distance + 0.5f) : 0;
        while (left > 0 && try_step(maze, grid, &cell, axis, along < 0.0f ? -1 : 1, false)) left--;
    }
    if (!is_in_component(maze, grid, cell) && !step_into_component(maze, grid, &cell, displacement) &&
        !becomes_drops(maze, grid, cell, share, step) && !trickle(maze, grid, &cell, step))
        return;
    const int index = index_of(grid, cell);
    const int owner = components[index] == NO_COMPONENT ? index : root_of(components, index);
    atomic_add(components + COMPONENT_DEFICIT * grid.plane + owner, share);
}

/* Sums each component's deficit and area. `velocity` is the one that has just advected φ. */
__kernel void sum_components(__global int *components, __global const int *shares, __global const float *phi, Grid grid,
                             __global const float *velocity, __global const float *open_fractions,
                             __global const float *apertures, __global const float *anchors,
                             __global const Shape *obstacles, int solid_count, VolumeStep step)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const int_lanes parents = load_ints(components + span.index), is_member = parents != NO_COMPONENT;
        const int_lanes share = in_row(grid, span) ? load_ints(shares + span.index) : 0;
        if (!any_lane(is_member | (share != 0))) continue;
        const lanes own = load(phi + span.index), open = open_fraction_at(open_fractions, solid_count, span.index);
        lanes squares = 0.0f;
        FOR_EACH_AXIS (axis) {
            const lanes along = step.cells_per_speed * centred(velocity, grid, span.index, axis);
            squares += along * along;
        }
        /* The component reaches 1 - φ from here, so most shares cannot leave it. */
        const lanes reach = greater(1.0f - own, 0.5f);
        const int_lanes stays = is_member & (squares < reach * reach) & (open > (step.solids_move ? 0.999f : 0.0f));
        const int_lanes is_vented = (own >= 0.0f) | is_at_open_wall(grid, span, step.open_walls);
        const EachLane deficit = {(stays ? share : 0) - (is_member ? counted_volume(own, open, step.unit) : 0)};
        const EachLane area = {is_member ? counted_area(own, open, step.unit) | (is_vented & IS_VENTED) : 0};
        if (any_lane((deficit.all | area.all) != 0)) {
            const EachLane roots = {roots_of(components, parents)};
            for (int lane = 0, deficits = 0, areas = 0, vents = 0; lane < LANES; lane++) {
                const int root = roots.at[lane];
                deficits += deficit.at[lane];
                areas += area.at[lane] & ~IS_VENTED;
                vents |= area.at[lane] & IS_VENTED;
                if (root == NO_COMPONENT || (lane + 1 < LANES && roots.at[(lane + 1) % LANES] == root)) continue;
                __global int *sums = components + root;
                if (deficits) atomic_add(sums + COMPONENT_DEFICIT * grid.plane, deficits);
                if (areas) atomic_add(sums + COMPONENT_AREA * grid.plane, areas);
                if (vents) atomic_or(sums + COMPONENT_AREA * grid.plane, vents);
                deficits = areas = vents = 0;
            }
        }
        const EachLane leaving = {stays ? 0 : share};
        if (!any_lane(leaving.all != 0)) continue;
        for (int lane = 0; lane < LANES; lane++) {
            if (!leaving.at[lane]) continue;
            Triple displacement = {{0.0f}};
            FOR_EACH_AXIS (axis) {
                __global const float *face = velocity + axis * grid.plane + span.index + lane;
                displacement.at[axis] = 0.5f * step.cells_per_speed * (face[0] + face[stride_of(grid, axis)]);
            }
            deliver_share(components, (Maze){components, apertures, open_fractions, anchors, obstacles, solid_count},
                          grid, (Cell){{x + lane, span.at[1], span.at[2]}}, displacement, leaving.at[lane], step);
        }
    }
}

/* Moves each component's surface, and deals its deficit out by area. One with no surface keeps it at its root. */
__kernel void restore_volume(__global float *phi, __global int *shares, __global int *components, Grid grid,
                             __global const float *open_fractions, int solid_count, VolumeStep step)
{
    __global const int *deficits = components + COMPONENT_DEFICIT * grid.plane;
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const int_lanes parents = load_ints(components + span.index), is_member = parents != NO_COMPONENT;
        const lanes own = load(phi + span.index), open = open_fraction_at(open_fractions, solid_count, span.index);
        int_lanes share = load_ints(deficits + span.index);
        lanes next = (to_float(share) >= SEED_VOLUME * step.unit) & (open > 0.0f) ? (lanes)-0.5f : own;
        if (any_lane(is_member)) {
            const int_lanes index = span.index + LANE_NUMBERS,
                            roots = is_member ? roots_of(components, parents) : index;
            const lanes deficit = to_float(as_int_lanes(gather((__global const float *)deficits, roots)));
            const lanes area =
                to_float(as_int_lanes(gather((__global const float *)components + COMPONENT_AREA * grid.plane, roots)) &
                         ~IS_VENTED);
            const lanes portion = deficit * (to_float(counted_area(own, open, step.unit)) / greater(area, 1.0f));
            const int_lanes dealt = area > 0.0f ? round_by_chance(portion, index, step.seed) : share;
            share = is_member ? counted_volume(own, open, step.unit) + dealt : share;
            next = is_member ? own - within(deficit / (area + step.unit), -FARTHEST_RISE, FARTHEST_RISE) : next;
        }
        store_ints(shares + span.index, share);
        if (step.corrects) store(phi + span.index, next);
    }
}
