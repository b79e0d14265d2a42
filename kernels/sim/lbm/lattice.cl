/* D2Q9 and D3Q19. A cell stores no populations, only the moments from which the regularised collision would rebuild
 * them: 10 floats for 19. The populations that it sends are
 *
 *     f(e) - w(e) = w(e) (δρ - 1.5 tr S + 3 e·j + 4.5 e·S·e),
 *
 * where δρ is the density less 1, j the momentum and S its flux less the pressure. The planes hold these terms times
 * the weight of a diagonal, 1/36, so that a population is a plain sum. */
#pragma once

#include "kernels/sim/lbm/tile.cl"

enum { SHEARS = DIMENSIONS == 3 ? 3 : 1, DIRECTIONS = DIMENSIONS == 3 ? 27 : 9, MOMENTS = MOMENT_COUNT(DIMENSIONS) };
/* Shear k joins axes k and k + 1. */
enum { MOMENT_BASE, MOMENT_FLOW, MOMENT_NORMAL = 1 + DIMENSIONS, MOMENT_SHEAR = 1 + 2 * DIMENSIONS };

#define FASTEST 0.35f /* well under the speed of sound, 0.577 */

typedef struct {
    int at[3];
} Step;

INLINE Step step_of(int direction)
{
    return (Step){{direction % 3 - 1, direction / 3 % 3 - 1, DIMENSIONS == 3 ? direction / 9 - 1 : 0}};
}

INLINE Step reversed(Step e)
{
    return (Step){{-e.at[0], -e.at[1], -e.at[2]}};
}

INLINE int axes_in(Step e)
{
    return e.at[0] * e.at[0] + e.at[1] * e.at[1] + e.at[2] * e.at[2];
}

/* Over the weight of a diagonal. */
INLINE float weight_of(Step e)
{
    return axes_in(e) == 2 ? 1 : axes_in(e) == 1 ? (DIMENSIONS == 3 ? 2 : 4) : DIMENSIONS == 3 ? 12 : 16;
}

/* The links of the first `count` directions. Half of all directions give one link of each opposite pair. */
#define FOR_EACH_LINK(direction, count)                                                                                \
    UNROLLED_FOR (int direction = 0; direction < (count); direction++)                                                 \
        if (axes_in(step_of(direction)) == 1 || axes_in(step_of(direction)) == 2)

/* Adding minus zero is the one sum that a compiler may drop. */
#define SIGNED(sign, value) ((sign) > 0 ? (value) : (sign) < 0 ? -(value) : -0.0f)

#define DEFINE_POPULATION(name, type, READ)                                                                            \
    INLINE type name(__global const float *moments, Step e)                                                            \
    {                                                                                                                  \
        type sum = READ(PLANE(moments, MOMENT_BASE));                                                                  \
        UNROLLED_FOR (int axis = DIMENSIONS - 1; axis >= 0; axis--)                                                    \
            if (e.at[axis])                                                                                            \
                sum += READ(PLANE(moments, MOMENT_NORMAL + axis)) +                                                    \
                       SIGNED(e.at[axis], READ(PLANE(moments, MOMENT_FLOW + axis)));                                   \
        UNROLLED_FOR (int k = 0; k < SHEARS; k++)                                                                      \
            if (e.at[k] && e.at[(k + 1) % 3])                                                                          \
                sum += SIGNED(e.at[k] * e.at[(k + 1) % 3], READ(PLANE(moments, MOMENT_SHEAR + k)));                    \
        return sum;                                                                                                    \
    }
DEFINE_POPULATION(span_population, lanes, load)
DEFINE_POPULATION(cell_population, float, *)

/* What the cells `from` away send along `e`, less its weight. */
INLINE lanes population(const Around *around, int moments, Step e, Step from)
{
    const RowView row = around->rows[from.at[2] + 1][from.at[1] + 1];
    const float beyond =
        from.at[0] ? cell_population(PLANE(from.at[0] < 0 ? row.before : row.after, moments), e) : 0.0f;
    return weight_of(e) * shifted(around, span_population(PLANE(row.span, moments), e), beyond, from.at[0]);
}

INLINE lanes plane_at(const Around *around, int plane, Step e)
{
    return near_plane(around, plane, e.at[0], e.at[1], e.at[2]);
}

/* The next cells toward a wall that is not known when compiling. */
INLINE lanes plane_toward(const Around *around, int plane, int wall)
{
    lanes values = 0.0f;
    UNROLLED_FOR (int side = 0; side < 2 * DIMENSIONS; side++) {
        const int step = side % 2 ? 1 : -1;
        if (side == wall)
            values =
                near_plane(around, plane, side / 2 == 0 ? step : 0, side / 2 == 1 ? step : 0, side / 2 == 2 ? step : 0);
    }
    return values;
}

/* δρ. */
INLINE lanes compression_of(__global const float *moments)
{
    lanes trace = -0.0f;
    FOR_EACH_AXIS (axis) trace += load(PLANE(moments, MOMENT_NORMAL + axis));
    return 36.0f * load(PLANE(moments, MOMENT_BASE)) + 12.0f * trace;
}

INLINE Point velocity_of(__global const float *moments)
{
    const lanes scale = 12.0f / greater(1.0f + compression_of(moments), 0.25f);
    Point velocity;
    FOR_EACH_AXIS (axis) velocity.at[axis] = scale * load(PLANE(moments, MOMENT_FLOW + axis));
    return velocity;
}

INLINE lanes squared_length(Point vector)
{
    lanes sum = -0.0f;
    FOR_EACH_AXIS (axis) sum += vector.at[axis] * vector.at[axis];
    return sum;
}

INLINE lanes along(Step e, Point vector)
{
    lanes sum = -0.0f;
    FOR_EACH_AXIS (axis) sum += SIGNED(e.at[axis], vector.at[axis]);
    return sum;
}

/* A cell in plain terms. The stress is the part of S that is not ρ u u. */
typedef struct {
    lanes compression;
    Point velocity;
    lanes normal[DIMENSIONS], shear[SHEARS];
} Cell;

typedef struct {
    lanes at[MOMENTS];
} Moments;

INLINE Moments moments_of(Cell cell)
{
    const lanes density = greater(1.0f + cell.compression, 0.25f);
    Moments moments;
    lanes trace = -0.0f;
    FOR_EACH_AXIS (axis) {
        const lanes flow = density * cell.velocity.at[axis];
        moments.at[MOMENT_FLOW + axis] = flow * (1.0f / 12);
        moments.at[MOMENT_NORMAL + axis] = 0.125f * (flow * cell.velocity.at[axis] + cell.normal[axis]);
        trace += moments.at[MOMENT_NORMAL + axis];
        if (axis < SHEARS)
            moments.at[MOMENT_SHEAR + axis] =
                0.25f * (flow * cell.velocity.at[(axis + 1) % DIMENSIONS] + cell.shear[axis]);
    }
    moments.at[MOMENT_BASE] = (cell.compression - 12.0f * trace) * (1.0f / 36);
    return moments;
}

INLINE Cell unstressed(lanes compression, Point velocity)
{
    Cell cell = {compression, velocity};
    return cell;
}

INLINE Cell cell_from(Moments moments)
{
    lanes trace = -0.0f;
    FOR_EACH_AXIS (axis) trace += moments.at[MOMENT_NORMAL + axis];
    Cell cell = {36.0f * moments.at[MOMENT_BASE] + 12.0f * trace};
    const lanes scale = 12.0f / greater(1.0f + cell.compression, 0.25f);
    FOR_EACH_AXIS (axis) cell.velocity.at[axis] = scale * moments.at[MOMENT_FLOW + axis];
    FOR_EACH_AXIS (axis) {
        const lanes flow = 12.0f * moments.at[MOMENT_FLOW + axis];
        cell.normal[axis] = 8.0f * moments.at[MOMENT_NORMAL + axis] - flow * cell.velocity.at[axis];
        if (axis < SHEARS)
            cell.shear[axis] =
                4.0f * moments.at[MOMENT_SHEAR + axis] - flow * cell.velocity.at[(axis + 1) % DIMENSIONS];
    }
    return cell;
}

INLINE Cell cell_of(__global const float *moments)
{
    Moments loaded;
    UNROLLED_FOR (int k = 0; k < MOMENTS; k++) loaded.at[k] = load(PLANE(moments, k));
    return cell_from(loaded);
}

/* For planes that no other work item reads meanwhile. */
INLINE void change_moments(Floats moments, Cell cell, int_lanes mask)
{
    const Moments changed = moments_of(cell);
    UNROLLED_FOR (int k = 0; k < MOMENTS; k++) store(PLANE(moments, k), mask ? changed.at[k] : load(PLANE(moments, k)));
}

INLINE void tally_mass(Place position, int tally, lanes mass)
{
    const float sum = sum_of_lanes(mass) * TALLY_UNIT;
    if (sum != 0.0f) atomic_add(position.tally + tally, (int)(sum + (sum > 0.0f ? 0.5f : -0.5f)));
}
