/* Between a coarse tile and its children. Density and velocity are the same on every level, in lattice units; gravity
 * and the stress are not (Thürey 2007, 7). Both ways keep a cell's mass. */
#include "kernels/sim/lbm/slopes.cl"
#include "kernels/sim/lbm/step.h"

enum { CHILDREN = 1 << DIMENSIONS };

#define OPEN_CHILDREN(position, children)                                                                              \
    SHARED Floats children[8];                                                                                         \
    for (int n = get_local_id(0); n < CHILDREN; n += get_local_size(0))                                                \
        FIND_TILE(children[n], GREATER_OF(position.tile->children[n], 0));                                             \
    if (LANES == 1) barrier(CLK_LOCAL_MEM_FENCE)

/* Two fine spans lie in each of the fine rows that a coarse span covers. */
typedef struct {
    int child, row, x;
} FineSpan;

INLINE FineSpan fine_span(int cell, int row, int second)
{
    const uint x = 2 * local_coordinate(cell, 0) + second * LANES, y = 2 * local_coordinate(cell, 1) + row % 2,
               z = 2 * local_coordinate(cell, 2) + row / 2;
    return (FineSpan){x / TILE_X + 2 * (y / ROWS_Y) + 4 * (z / ROWS_Z), y % ROWS_Y + z % ROWS_Z * ROWS_Y, x % TILE_X};
}

/* The fine span's share of the coarse one, given the values of the even and the odd fine cells. */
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

INLINE lanes paired(lanes first, lanes second)
{
#if LANES == 1
    return first + second;
#else
    return (lanes)(first.even + first.odd, second.even + second.odd);
#endif
}

/* A cell is stored after its collision, so its stress is (1 - τ) times the strain in a step, and τ grows with that. */
INLINE void rescale_stress(Cell *cell, Physics from, Physics to, float step_ratio)
{
    lanes trace = -0.0f, squares = 1e-30f;
    FOR_EACH_AXIS (axis) trace += cell->normal[axis] * (1.0f / DIMENSIONS);
    FOR_EACH_AXIS (axis) {
        cell->normal[axis] -= trace;
        squares += cell->normal[axis] * cell->normal[axis];
        if (axis < SHEARS) squares += 2.0f * cell->shear[axis] * cell->shear[axis];
    }
    const float room = GREATER_OF(1.0f - from.relaxation_time, 0.05f);
    const lanes left = 0.5f * (room + root(greater(room * room - from.eddy_factor * root(squares), 0.0f)));
    const lanes eddy_time = step_ratio * (room - left);
    const lanes factor = step_ratio * (1.0f - to.relaxation_time - eddy_time) / left;
    FOR_EACH_AXIS (axis) {
        cell->normal[axis] = factor * cell->normal[axis] + step_ratio * trace;
        if (axis < SHEARS) cell->shear[axis] *= factor;
    }
}

/* Fills the rows of the children that `rows` names. `ahead` is how far the newest copy is ahead of the fine cells, as a
 * share of a coarse step; the slopes come from the copy `complete`. */
__kernel void refine_tiles(TILE_PARAMETERS, Layout fine, Physics from, Physics to, float ahead, int complete)
{
    int wanted = 0;
    for (int n = 0; n < CHILDREN; n++) wanted |= tiles[layout.first + get_global_id(1)].rows[n];
    if (LANES > 1 && !wanted) return;
    OPEN_TILE(position);
    OPEN_CHILDREN(position, children);
    FOR_EACH_TILE_SPAN (span) {
        int spans = 0;
        UNROLLED_FOR (int i = 0; i < CHILDREN; i++) {
            const FineSpan at = fine_span(span, i / 2, i % 2);
            spans |= (position.tile->rows[at.child] >> at.row & 1) << i;
        }
        if (!spans) continue;
        const Floats own = own_floats(position, span);
        const Around around = look_around(position, span);
        const Slopes slopes = slopes_of(&around, complete);
        Moments now;
        UNROLLED_FOR (int k = 0; k < MOMENTS; k++)
            now.at[k] = blend(load(PLANE(own, layout.moments + k)), load(PLANE(own, complete + k)), ahead);
        Cell coarse = cell_from(now);
        rescale_stress(&coarse, from, to, 0.5f);
        lanes middle[CONSERVED] = {coarse.compression};
        FOR_EACH_AXIS (axis) middle[1 + axis] = 12.0f * now.at[MOMENT_FLOW + axis];

        for (int i = 0; i < CHILDREN; i++) {
            if (!(spans >> i & 1)) continue;
            const int second = i % 2;
            lanes values[CONSERVED];
            UNROLLED_FOR (int k = 0; k < CONSERVED; k++) {
                lanes row = middle[k];
                UNROLLED_FOR (int axis = 1; axis < DIMENSIONS; axis++)
                    row += (i >> axis & 1 ? 0.25f : -0.25f) * slopes.along[axis][k];
                values[k] = interleaved(row - 0.25f * slopes.along[0][k], row + 0.25f * slopes.along[0][k], second);
            }
            Cell cell = {values[0]};
            const lanes per_density = 1.0f / greater(1.0f + values[0], 0.25f);
            FOR_EACH_AXIS (axis) {
                cell.velocity.at[axis] =
                    values[1 + axis] * per_density + 0.5f * (to.gravity[axis] - from.gravity[axis]);
                cell.normal[axis] = interleaved(coarse.normal[axis], coarse.normal[axis], second);
                if (axis < SHEARS) cell.shear[axis] = interleaved(coarse.shear[axis], coarse.shear[axis], second);
            }
            const FineSpan at = fine_span(span, i / 2, second);
            const Floats target = children[at.child] + at.row * position.row_floats + at.x;
            change_moments(PLANE(target, fine.moments), cell, has_flag(load(PLANE(target, PLANE_STATE)), CELL_WET));
            UNROLLED_FOR (int k = 0; k < 3; k++) {
                if (!layout.colour) continue;
                const lanes dye = load(PLANE(own, layout.colour + k));
                store(PLANE(target, fine.colour + k), interleaved(dye, dye, second));
            }
        }
    }
}

/* A child that does not exist gives zeros. */
INLINE lanes mean_of_children(Floats spans[CHILDREN], int plane)
{
    lanes sums[2] = {(lanes)0.0f, (lanes)0.0f};
    UNROLLED_FOR (int i = 0; i < CHILDREN; i++)
        if (spans[i]) sums[i % 2] += load(PLANE(spans[i], plane));
    return paired(sums[0], sums[1]) * (1.0f / CHILDREN);
}

/* Fills the tile's own rows that `rows[0]` names. */
__kernel void coarsen_tiles(TILE_PARAMETERS, Layout fine, Physics from, Physics to)
{
    OPEN_TILE(position);
    OPEN_CHILDREN(position, children);
    FOR_EACH_TILE_SPAN (span) {
        if (!(position.tile->rows[0] >> span / TILE_X & 1)) continue;
        Floats spans[CHILDREN];
        UNROLLED_FOR (int i = 0; i < CHILDREN; i++) {
            const FineSpan at = fine_span(span, i / 2, i % 2);
            spans[i] =
                position.tile->children[at.child] < 0 ? 0 : children[at.child] + at.row * position.row_floats + at.x;
        }
        Moments mean;
        UNROLLED_FOR (int k = 0; k < MOMENTS; k++) mean.at[k] = mean_of_children(spans, fine.moments + k);
        Cell cell = cell_from(mean);
        rescale_stress(&cell, from, to, 2.0f);
        FOR_EACH_AXIS (axis) cell.velocity.at[axis] += 0.5f * (to.gravity[axis] - from.gravity[axis]);
        const Floats own = own_floats(position, span);
        change_moments(PLANE(own, layout.moments), cell, has_flag(load(PLANE(own, PLANE_STATE)), CELL_WET));
        UNROLLED_FOR (int k = 0; k < 3; k++)
            if (layout.colour) store(PLANE(own, layout.colour + k), mean_of_children(spans, fine.colour + k));
    }
}
