/* The liquid's side of the spray (Thürey 2007, 10.3), between the two passes of a step: drops land, foam finds the
 * surface, and turbulent interface cells emit both. One work item alone changes each row, in a fixed order. */
#undef LANES
#define LANES 1 /* particles do not lie in rows, so there is nothing to vectorise */

#include "kernels/sim/lbm/lattice.cl"
#include "kernels/sim/lbm/spray.h"

#define NO_SURFACE (-9.0f)

enum { MAX_DROPS = 6, MAX_FOAM = 24 }; /* in one emission */

/* Returns the surface's height over the cell's lower face, from the fills of the cell and of those below and above. */
INLINE float surface_height_in(const Neighbourhood *around, float state, int down)
{
    if (is_kind(state, CELL_SOLID) || down < 0) return has_flag(state, CELL_WET) ? 0.5f : NO_SURFACE;
    const float above = plane_toward(around, PLANE_STATE, down ^ 1), below = plane_toward(around, PLANE_STATE, down);
    if (!has_flag(state, CELL_WET) && !has_flag(below, CELL_WET)) return NO_SURFACE;
    return (is_kind(below, CELL_SOLID) ? 0.0f : fill_of(below) - 1.0f) + fill_of(state) + fill_of(above);
}

/* Answers the query of a cell, and gives it the mass of the drops that land there. */
INLINE SprayAnswer answer_query(TileContext context, TileLayout layout, SprayParameters parameters, int cell,
                                SprayDrops drops)
{
    const Floats own = own_floats(context, cell);
    const float state = *PLANE(own, PLANE_STATE);
    const Neighbourhood around = look_around(context, cell);
    const bool is_wet = has_flag(state, CELL_WET);
    SprayAnswer answer = {{0, 0, 0}, 0};
    FOR_EACH_AXIS (axis) {
        const int plane = layout.moments + MOMENT_MOMENTUM + axis;
        const float speed = 12.0f * (is_wet ? *PLANE(own, plane) : plane_toward(&around, plane, parameters.down));
        answer.velocity[axis] = VELOCITY_SCALE * within(speed, -1.0f, 1.0f);
    }
    const float height = surface_height_in(&around, state, parameters.down);
    if (height != NO_SURFACE)
        answer.surface = (int)(HEIGHT_SCALE * (height + 1.0f) + 0.5f) << ANSWER_FLAG_BITS | HAS_SURFACE;
    if (is_kind(*PLANE(own, PLANE_PENDING), CELL_SOLID)) return answer;

    const float flying = fill_of(state) > 0.5f ? drops.flying : 0.0f;
    answer.surface |= (flying > 0.0f ? FLYING_DROPS_LAND : 0) | (drops.resting > 0.0f ? RESTING_DROPS_LAND : 0);
    if (flying + drops.resting > 0.0f) *PLANE(own, PLANE_MASS) += flying + drops.resting;
    return answer;
}

/* Estimates the squared speed of subgrid eddies as (strain rate × cell)² = 2 S : S. With τ near 1/2, |S| ≈ 3 |Π'|. */
INLINE float eddy_speed_squared(LbmCell cell)
{
    float trace = 0.0f, squares = 0.0f;
    FOR_EACH_AXIS (axis) trace += cell.normal[axis] / DIMENSIONS;
    FOR_EACH_AXIS (axis) {
        squares += (cell.normal[axis] - trace) * (cell.normal[axis] - trace);
        if (axis < SHEARS) squares += 2.0f * cell.shear[axis] * cell.shear[axis];
    }
    return 18.0f * squares;
}

/* Gives an emission the cell's velocity, its dye, and the surface's outward normal. */
INLINE void describe_emission(TileContext context, int cell, TileLayout layout, LbmCell water,
                              __global SprayEmission *emission)
{
    const Neighbourhood around = look_around(context, cell);
    Point outward = {{0.0f}};
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const float state = plane_at(&around, PLANE_STATE, lattice_vector(direction));
        FOR_EACH_AXIS (axis)
            outward.at[axis] -=
                lattice_vector(direction).at[axis] * (is_kind(state, CELL_SOLID) ? 0.5f : fill_of(state));
    }
    const float per_length = rsqrt(squared_length(outward) + 1e-6f);
    UNROLLED_FOR (int k = 0; k < 3; k++) {
        emission->outward[k] = k < DIMENSIONS ? per_length * outward.at[k % DIMENSIONS] : 0.0f;
        emission->velocity[k] = k < DIMENSIONS ? water.velocity.at[k % DIMENSIONS] : 0.0f;
        emission->dye[k] = layout.colour ? *PLANE(own_floats(context, cell), layout.colour + k) : 0.0f;
    }
}

/* Tries one random cell of the row, which stands for all TILE_X of them. Drops take at most half of its mass. */
INLINE void emit_from_row(TileContext context, int row, TileLayout layout, SprayParameters parameters,
                          __global SprayResults *results, __global SprayEmission *emissions)
{
    const Span start = world_span(context, row * TILE_X);
    const uint rng_seed = hash_mix(hash_mix(hash_mix(parameters.rng_seed + start.at[0]) + start.at[1]) + start.at[2]);
    const int cell = row * TILE_X + rng_seed % TILE_X;
    const Floats own = own_floats(context, cell);
    if (!is_kind(*PLANE(own, PLANE_PENDING), CELL_INTERFACE) ||
        (flags_of(*PLANE(own, PLANE_STATE)) & (CELL_KIND | INTERFACE_NO_GAS)) != CELL_INTERFACE)
        return;
    const LbmCell water = cell_of(PLANE(own, layout.moments));
    const float eddies = eddy_speed_squared(water), excess = TILE_X * (eddies - parameters.calm) / parameters.unit;
    if (!(excess > 0.0f)) return;
    const float size = 0.4f + 0.6f * hash_unit(rng_seed + 1),
                mass = parameters.largest_drop * size * size * (DIMENSIONS == 3 ? size : 1.0f);
    const float affordable = lesser(0.5f * *PLANE(own, PLANE_MASS) / mass, MAX_DROPS);
    const int drops = within(parameters.drops * excess + hash_unit(rng_seed + 2), 0.0f, greater(affordable, 0.0f));
    const int foam = lesser(parameters.foam * excess + hash_unit(rng_seed + 3), MAX_FOAM);
    if (drops == 0 && foam == 0) return;

    __global SprayEmission *emission = emissions + atomic_inc(&results->emission_count);
    emission->row = (layout.first + get_global_id(1)) * TILE_ROW_COUNT + row;
    UNROLLED_FOR (int k = 0; k < 3; k++) emission->cell[k] = start.at[k] + (k == 0 ? cell % TILE_X : 0);
    emission->drops = drops;
    emission->foam = foam;
    emission->drop_mass = mass;
    emission->eddy_speed = sqrt(eddies);
    *PLANE(own, PLANE_MASS) -= drops * mass;
    describe_emission(context, cell, layout, water, emission);
}

/* `starts` has an int for each of the `tile_count` tiles, and one more: the queries of tile t run from starts[t] up to
 * starts[t + 1]. The queries follow it, and then the drops. */
__kernel void exchange_spray(TILE_PARAMETERS, SprayParameters parameters, int tile_count, __global const int *starts,
                             __global SprayResults *results)
{
    OPEN_TILE(context);
    const int tile = layout.first + get_global_id(1), items = get_global_size(0), item = get_global_id(0);
    __global const int *queries = starts + tile_count + 1;
    __global const SprayDrops *drops = (__global const SprayDrops *)(queries + starts[tile_count]);
    __global SprayAnswer *answers = (__global SprayAnswer *)(results + 1);
    bool any_landed = false;
    for (int i = starts[tile]; i < starts[tile + 1]; i++) {
        const int cell = queries[i] & ((1 << QUERY_CELL_BITS) - 1), number = (uint)queries[i] >> QUERY_CELL_BITS;
        if (cell / TILE_X % items != item) continue;
        SprayDrops own = {0.0f, 0.0f};
        if (number) own = drops[number - 1];
        answers[i] = answer_query(context, layout, parameters, cell, own);
        any_landed |= (answers[i].surface & (FLYING_DROPS_LAND | RESTING_DROPS_LAND)) != 0;
    }
    for (int row = item; row < TILE_ROW_COUNT; row += items)
        emit_from_row(context, row, layout, parameters, results,
                      (__global SprayEmission *)(answers + starts[tile_count]));
    if (any_landed) stamp_header(context, HEADER_ACTIVE, parameters.stamp);
}
