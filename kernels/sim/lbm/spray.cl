/* Between the two passes of a step: drops land, foam finds the surface, and turbulent cells shed both (Thürey 2007,
 * 10.3). A row is changed by one work item alone, in a fixed order. */
#undef LANES
#define LANES 1 /* specks do not lie in rows */

#include "kernels/sim/lbm/lattice.cl"
#include "kernels/sim/lbm/spray.h"

enum { MOST_DROPS = 6, MOST_FLECKS = 24 };

INLINE float level_in(const Around *around, float state, int down)
{
    if (is_kind(state, CELL_SOLID) || down < 0) return has_flag(state, CELL_WET) ? 0.5f : NO_LEVEL;
    const float above = plane_toward(around, PLANE_STATE, down ^ 1), below = plane_toward(around, PLANE_STATE, down);
    if (!has_flag(state, CELL_WET) && !has_flag(below, CELL_WET)) return NO_LEVEL;
    return (is_kind(below, CELL_SOLID) ? 0.0f : fill_of(below) - 1.0f) + fill_of(state) + fill_of(above);
}

INLINE bool visit_cell(Place position, Layout layout, Spraying spraying, __global Visit *visit)
{
    const Floats own = own_floats(position, visit->cell);
    const float state = *PLANE(own, PLANE_STATE);
    const Around around = look_around(position, visit->cell);
    const bool is_wet = has_flag(state, CELL_WET);
    visit->level = level_in(&around, state, spraying.down);
    FOR_EACH_AXIS (axis) {
        const int plane = layout.moments + MOMENT_FLOW + axis;
        visit->velocity[axis] = 12.0f * (is_wet ? *PLANE(own, plane) : plane_toward(&around, plane, spraying.down));
    }
    const bool is_solid = is_kind(*PLANE(own, PLANE_WISH), CELL_SOLID);
    if (visit->mass == 0.0f || is_solid || !(visit->rests || fill_of(state) > 0.5f)) return false;
    *PLANE(own, PLANE_MASS) += visit->mass;
    visit->mass = 0.0f;
    return true;
}

/* Of the eddies within the cell: its strain times its size. */
INLINE float eddy_speed_squared(Cell cell)
{
    float trace = 0.0f, squares = 0.0f;
    FOR_EACH_AXIS (axis) trace += cell.normal[axis] / DIMENSIONS;
    FOR_EACH_AXIS (axis) {
        squares += (cell.normal[axis] - trace) * (cell.normal[axis] - trace);
        if (axis < SHEARS) squares += 2.0f * cell.shear[axis] * cell.shear[axis];
    }
    return 18.0f * squares;
}

INLINE void describe(Place position, int cell, Layout layout, Cell water, __global Shedding *shedding)
{
    const Around around = look_around(position, cell);
    Point outward = {{0.0f}};
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const float state = plane_at(&around, PLANE_STATE, step_of(direction));
        FOR_EACH_AXIS (axis)
            outward.at[axis] -= step_of(direction).at[axis] * (is_kind(state, CELL_SOLID) ? 0.5f : fill_of(state));
    }
    const float per_length = rsqrt(squared_length(outward) + 1e-6f);
    UNROLLED_FOR (int k = 0; k < 3; k++) {
        shedding->outward[k] = k < DIMENSIONS ? per_length * outward.at[k % DIMENSIONS] : 0.0f;
        shedding->velocity[k] = k < DIMENSIONS ? water.velocity.at[k % DIMENSIONS] : 0.0f;
        shedding->dye[k] = layout.colour ? *PLANE(own_floats(position, cell), layout.colour + k) : 0.0f;
    }
}

INLINE void shed(Place position, int row, Layout layout, Spraying spraying, __global Shedding *shedding)
{
    const Span start = world_span(position, row * TILE_X);
    const uint rng_seed = hash_mix(hash_mix(hash_mix(spraying.rng_seed + start.at[0]) + start.at[1]) + start.at[2]);
    const int cell = row * TILE_X + rng_seed % TILE_X;
    const Floats own = own_floats(position, cell);
    shedding->drops = shedding->flecks = 0;
    if (!is_kind(*PLANE(own, PLANE_WISH), CELL_SURFACE) ||
        (flags_of(*PLANE(own, PLANE_STATE)) & (CELL_KIND | SURFACE_BURIED)) != CELL_SURFACE)
        return;
    const Cell water = cell_of(PLANE(own, layout.moments));
    const float eddies = eddy_speed_squared(water), excess = TILE_X * (eddies - spraying.calm) / spraying.unit;
    if (!(excess > 0.0f)) return;
    const float size = 0.4f + 0.6f * hash_unit(rng_seed + 1),
                mass = spraying.largest_drop * size * size * (DIMENSIONS == 3 ? size : 1.0f);
    const float affordable = lesser(0.5f * *PLANE(own, PLANE_MASS) / mass, MOST_DROPS);
    shedding->drops = within(spraying.drops * excess + hash_unit(rng_seed + 2), 0.0f, greater(affordable, 0.0f));
    shedding->flecks = lesser(spraying.flecks * excess + hash_unit(rng_seed + 3), MOST_FLECKS);
    shedding->x = rng_seed % TILE_X;
    shedding->drop_mass = mass;
    shedding->eddy_speed = sqrt(eddies);
    *PLANE(own, PLANE_MASS) -= shedding->drops * mass;
    describe(position, cell, layout, water, shedding);
}

/* A tile's visits run from its entry in `starts` to the next one's. */
__kernel void meet_spray(TILE_PARAMETERS, Spraying spraying, __global const int *starts, __global Visit *visits,
                         __global Shedding *sheddings)
{
    OPEN_TILE(position);
    const int tile = layout.first + get_global_id(1), items = get_global_size(0), item = get_global_id(0);
    bool any_landed = false;
    for (int i = starts[tile]; i < starts[tile + 1]; i++)
        if (visits[i].cell / TILE_X % items == item) any_landed |= visit_cell(position, layout, spraying, visits + i);
    for (int row = item; row < TILE_ROW_COUNT; row += items)
        shed(position, row, layout, spraying, sheddings + tile * TILE_ROW_COUNT + row);
    if (any_landed) stamp_header(position, HEADER_BUSY, spraying.stamp);
}
