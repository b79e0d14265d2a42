/* Adaptive mesh refinement (AMR): the transfers between a coarse tile and its children (Thürey 2007, ch. 7).
 *
 * A coarser level has cells and steps twice as long, so δρ and u are the same on every level in lattice units, while
 * gravity doubles and the stress must be rescaled. Fine to coarse (restriction) averages the moments of 4 or 8
 * cells. Coarse to fine (prolongation) interpolates δρ and j linearly. Both conserve a coarse cell's mass. A stored
 * velocity leads the physical one by g / 2, so both also add (g_to - g_from) / 2. */
#include "kernels/sim/lbm/gradients.cl"
#include "kernels/sim/lbm/parameters.h"

enum { CHILDREN = 1 << DIMENSIONS };

#define OPEN_CHILDREN(context, children)                                                                               \
    SHARED Floats children[8];                                                                                         \
    for (int n = get_local_id(0); n < CHILDREN; n += get_local_size(0))                                                \
        FIND_TILE(children[n], GREATER_OF(context.tile->children[n], 0));                                              \
    if (LANES == 1) barrier(CLK_LOCAL_MEM_FENCE)

/* Where a fine span lies. A coarse span covers 2 (in 3D, 4) fine rows, and two spans in each. */
typedef struct {
    int child, row, x;
} FineSpan;

INLINE FineSpan fine_span(int cell, int row, int second)
{
    const uint x = 2 * local_coordinate(cell, 0) + second * LANES, y = 2 * local_coordinate(cell, 1) + row % 2,
               z = 2 * local_coordinate(cell, 2) + row / 2;
    return (FineSpan){x / TILE_X + 2 * (y / ROWS_Y) + 4 * (z / ROWS_Z), y % ROWS_Y + z % ROWS_Z * ROWS_Y, x % TILE_X};
}

/* Returns the first or second fine span of a row, given the values of the row's even and odd cells. */
INLINE lanes interleaved(lanes even, lanes odd, int second)
{
#if LANES == 1
    return second ? odd : even;
#else
    lanes both;
    both.even = second ? even.hi : even.lo;
    both.odd = second ? odd.hi : odd.lo;
    return both;
#endif
}

/* Returns the sums of neighbouring pairs of cells in two consecutive fine spans. */
INLINE lanes paired(lanes first, lanes second)
{
#if LANES == 1
    return first + second;
#else
    return (lanes)(first.even + first.odd, second.even + second.odd);
#endif
}

/* Rescales the non-equilibrium stress to a level whose step is s = `step_ratio` times as long (Filippova and Hänel
 * 1998). Cells are stored after the collision, where Π' is proportional to (1 - τ) times the strain in one step, so
 *
 *     Π'_to = s (1 - τ_to) / (1 - τ_from) Π'_from,   tr Π_to = s tr Π_from.
 *
 * τ is not stored. The Smagorinsky model gives it back as the lesser root of (τ - τ0) (1 - τ) = 18 √2 C² |Π'| / 4,
 * and its eddy part τ - τ0 scales with s. */
INLINE void rescale_stress(LbmCell *cell, LbmParameters from, LbmParameters to, float step_ratio)
{
    lanes trace = -0.0f, squares = 1e-30f;
    FOR_EACH_AXIS (axis) trace += cell->normal[axis] * (1.0f / DIMENSIONS);
    FOR_EACH_AXIS (axis) {
        cell->normal[axis] -= trace;
        squares += cell->normal[axis] * cell->normal[axis];
        if (axis < SHEARS) squares += 2.0f * cell->shear[axis] * cell->shear[axis];
    }
    const float one_less_tau0 = GREATER_OF(1.0f - from.relaxation_time, 0.05f);
    const lanes one_less_tau =
        0.5f *
        (one_less_tau0 + root(greater(one_less_tau0 * one_less_tau0 - from.smagorinsky_factor * root(squares), 0.0f)));
    const lanes eddy_tau = step_ratio * (one_less_tau0 - one_less_tau);
    const lanes factor = step_ratio * (1.0f - to.relaxation_time - eddy_tau) / one_less_tau;
    FOR_EACH_AXIS (axis) {
        cell->normal[axis] = factor * cell->normal[axis] + step_ratio * trace;
        if (axis < SHEARS) cell->shear[axis] *= factor;
    }
}

/* Gives a new tile's liquid cells the mass that the old ones held on account. */
INLINE void inherit_deferred_mass(Floats own, lanes mass)
{
    const lanes state = load(PLANE(own, PLANE_STATE));
    store_where(PLANE(own, PLANE_MASS), mass, is_kind(state, CELL_LIQUID));
    store_where(PLANE(own, PLANE_STATE), state_deferring(state, mass), is_kind(state, CELL_LIQUID));
}

/* Prolongation: fills the rows of the children that Tile.rows names. In time it interpolates between the coarse
 * tile's two copies: `ahead` is how far the newest one leads the fine cells, in coarse steps. Gradients come from
 * the copy that starts at plane `complete`, whose ghost tiles are filled. `replaces` is 0 if the children are ghosts.
 */
__kernel void refine_tiles(TILE_PARAMETERS, TileLayout fine, LbmParameters from, LbmParameters to, float ahead,
                           int complete, int replaces)
{
    int any_rows = 0;
    for (int n = 0; n < CHILDREN; n++) any_rows |= tiles[layout.first + get_global_id(1)].rows[n];
    if (LANES > 1 && !any_rows) return;
    OPEN_TILE(context);
    OPEN_CHILDREN(context, children);
    FOR_EACH_TILE_SPAN (span) {
        int spans = 0;
        UNROLLED_FOR (int i = 0; i < CHILDREN; i++) {
            const FineSpan at = fine_span(span, i / 2, i % 2);
            spans |= (context.tile->rows[at.child] >> at.row & 1) << i;
        }
        if (!spans) continue;
        const Floats own = own_floats(context, span);
        const Neighbourhood around = look_around(context, span);
        const Gradients gradients = gradients_of(&around, complete);
        Moments now;
        UNROLLED_FOR (int k = 0; k < MOMENTS; k++)
            now.at[k] = blend(load(PLANE(own, layout.moments + k)), load(PLANE(own, complete + k)), ahead);
        LbmCell coarse = cell_from(now);
        rescale_stress(&coarse, from, to, 0.5f);
        lanes middle[CONSERVED] = {coarse.delta_rho};
        FOR_EACH_AXIS (axis) middle[1 + axis] = 12.0f * now.at[MOMENT_MOMENTUM + axis];

        for (int i = 0; i < CHILDREN; i++) {
            if (!(spans >> i & 1)) continue;
            const int second = i % 2;
            lanes values[CONSERVED];
            UNROLLED_FOR (int k = 0; k < CONSERVED; k++) {
                lanes row = middle[k];
                UNROLLED_FOR (int axis = 1; axis < DIMENSIONS; axis++)
                    row += (i >> axis & 1 ? 0.25f : -0.25f) * gradients.along[axis][k];
                values[k] =
                    interleaved(row - 0.25f * gradients.along[0][k], row + 0.25f * gradients.along[0][k], second);
            }
            LbmCell cell = {values[0]};
            const lanes inverse_density = 1.0f / greater(1.0f + values[0], 0.25f);
            FOR_EACH_AXIS (axis) {
                cell.velocity.at[axis] =
                    values[1 + axis] * inverse_density + 0.5f * (to.gravity[axis] - from.gravity[axis]);
                cell.normal[axis] = interleaved(coarse.normal[axis], coarse.normal[axis], second);
                if (axis < SHEARS) cell.shear[axis] = interleaved(coarse.shear[axis], coarse.shear[axis], second);
            }
            const FineSpan at = fine_span(span, i / 2, second);
            const Floats target = children[at.child] + at.row * context.row_floats + at.x;
            change_moments(PLANE(target, fine.moments), cell, has_flag(load(PLANE(target, PLANE_STATE)), CELL_WET));
            if (replaces)
                inherit_deferred_mass(target,
                                      interleaved(load(PLANE(own, PLANE_MASS)), load(PLANE(own, PLANE_MASS)), second));
            UNROLLED_FOR (int k = 0; k < 3; k++) {
                if (!layout.colour) continue;
                const lanes dye = load(PLANE(own, layout.colour + k));
                store(PLANE(target, fine.colour + k), interleaved(dye, dye, second));
            }
        }
    }
}

/* Averages a plane over the fine cells of each coarse one. A child that does not exist counts as zeros. */
INLINE lanes mean_of_children(Floats spans[CHILDREN], int plane)
{
    lanes sums[2] = {(lanes)0.0f, (lanes)0.0f};
    UNROLLED_FOR (int i = 0; i < CHILDREN; i++)
        if (spans[i]) sums[i % 2] += load(PLANE(spans[i], plane));
    return paired(sums[0], sums[1]) * (1.0f / CHILDREN);
}

/* Restriction: fills the tile's own rows that Tile.rows[0] names, from its children. `replaces` is 0 if the tile is a
 * ghost. */
__kernel void coarsen_tiles(TILE_PARAMETERS, TileLayout fine, LbmParameters from, LbmParameters to, int replaces)
{
    OPEN_TILE(context);
    OPEN_CHILDREN(context, children);
    FOR_EACH_TILE_SPAN (span) {
        if (!(context.tile->rows[0] >> span / TILE_X & 1)) continue;
        Floats spans[CHILDREN];
        UNROLLED_FOR (int i = 0; i < CHILDREN; i++) {
            const FineSpan at = fine_span(span, i / 2, i % 2);
            spans[i] =
                context.tile->children[at.child] < 0 ? 0 : children[at.child] + at.row * context.row_floats + at.x;
        }
        Moments mean;
        UNROLLED_FOR (int k = 0; k < MOMENTS; k++) mean.at[k] = mean_of_children(spans, fine.moments + k);
        LbmCell cell = cell_from(mean);
        rescale_stress(&cell, from, to, 2.0f);
        FOR_EACH_AXIS (axis) cell.velocity.at[axis] += 0.5f * (to.gravity[axis] - from.gravity[axis]);
        const Floats own = own_floats(context, span);
        change_moments(PLANE(own, layout.moments), cell, has_flag(load(PLANE(own, PLANE_STATE)), CELL_WET));
        if (replaces) inherit_deferred_mass(own, mean_of_children(spans, PLANE_MASS));
        UNROLLED_FOR (int k = 0; k < 3; k++)
            if (layout.colour) store(PLANE(own, layout.colour + k), mean_of_children(spans, fine.colour + k));
    }
}
