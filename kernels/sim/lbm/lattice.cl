/* The D2Q9 and D3Q19 lattices, in a moment representation. A cell stores no populations, only the moments up to the
 * second order from which a regularised collision rebuilds them: 10 floats in place of 19.
 *
 * With the lattice vectors e and their weights w, the equilibrium (Qian, d'Humières and Lallemand 1992) is
 *
 *     feq(e) = w (ρ + 3 ρ e·u + 4.5 ρ (e·u)² - 1.5 ρ u²).
 *
 * With the non-equilibrium stress Π added (Latt and Chopard 2006), the population that a cell sends along e is
 *
 *     f(e) - w = w (δρ - 1.5 tr S + 3 e·j + 4.5 e·S·e),   δρ = ρ - 1,   j = ρ u,   S = ρ u u + Π.
 *
 * Without its terms of the third order, that sum is unstable at water's viscosity. They follow from the stored
 * moments by recursion (Malaspinas 2015), here with ρ = 1:
 *
 *     Q_aab = S_aa u_b + 2 S_ab u_a - 2 u_a² u_b.
 *
 * A diagonal link in the plane of a and b gains (e_b Q_aab + e_a Q_bba) / 4, and a link along b loses e_b Q_aab / 2
 * for each other axis a. That leaves the lower moments as they are.
 *
 * The pressure is δρ / 3. Populations are always handled less their weight w, which keeps the precision of floats.
 * The planes hold the terms of the sum times 1/36, the weight of a diagonal, so that they need only be
 * added:
 *
 *     base = (δρ - 1.5 tr S) / 36,   momentum = j / 12,   normal = S_aa / 8,   shear = S_ab / 4. */
#pragma once

#include "kernels/sim/lbm/tile.cl"

enum { SHEARS = DIMENSIONS == 3 ? 3 : 1, DIRECTIONS = DIMENSIONS == 3 ? 27 : 9, MOMENTS = MOMENT_COUNT(DIMENSIONS) };
/* The order of the moment planes. Shear component k belongs to the axes k and k + 1. */
enum { MOMENT_BASE, MOMENT_MOMENTUM, MOMENT_NORMAL = 1 + DIMENSIONS, MOMENT_SHEAR = 1 + 2 * DIMENSIONS };

#define MAX_LATTICE_SPEED 0.35f /* Mach 0.6: the lattice's speed of sound is 1 / √3 */
#define MIN_DENSITY 0.25f       /* the least ρ that turns momentum into velocity, or mass into fill */

typedef struct {
    int at[3];
} LatticeVector;

/* Directions count through the 3 × 3 (× 3) block round a cell, x first. Not all of them are links of the lattice. */
INLINE LatticeVector lattice_vector(int direction)
{
    return (LatticeVector){{direction % 3 - 1, direction / 3 % 3 - 1, DIMENSIONS == 3 ? direction / 9 - 1 : 0}};
}

INLINE LatticeVector reversed(LatticeVector e)
{
    return (LatticeVector){{-e.at[0], -e.at[1], -e.at[2]}};
}

/* Returns e·e: 0 at rest, 1 along an axis, and 2 for a diagonal. */
INLINE int axes_in(LatticeVector e)
{
    return e.at[0] * e.at[0] + e.at[1] * e.at[1] + e.at[2] * e.at[2];
}

/* Returns 36 w, the lattice weight in units of a diagonal's. */
INLINE float weight_of(LatticeVector e)
{
    return axes_in(e) == 2 ? 1 : axes_in(e) == 1 ? (DIMENSIONS == 3 ? 2 : 4) : DIMENSIONS == 3 ? 12 : 16;
}

/* Loops over the lattice links among the first `count` directions. DIRECTIONS / 2 gives one of each opposite pair. */
#define FOR_EACH_LINK(direction, count)                                                                                \
    UNROLLED_FOR (int direction = 0; direction < (count); direction++)                                                 \
        if (axes_in(lattice_vector(direction)) == 1 || axes_in(lattice_vector(direction)) == 2)

/* Multiplies by a constant -1, 0 or 1 at no cost. Minus zero is the only addend that a compiler may drop. */
#define SIGNED(sign, value) ((sign) > 0 ? (value) : (sign) < 0 ? -(value) : -0.0f)

/* name##_third_moment is Q_aab / 96. `order` is that of the last terms in the sum, 2 or 3. */
#define DEFINE_POPULATION(name, type, READ)                                                                            \
    INLINE type name##_third_moment(__global const float *moments, int a, int b)                                       \
    {                                                                                                                  \
        const int k = DIMENSIONS == 2 ? 0 : (a + 1) % 3 == b ? a : b;                                                  \
        const type along_a = READ(PLANE(moments, MOMENT_MOMENTUM + a)),                                                \
                   along_b = READ(PLANE(moments, MOMENT_MOMENTUM + b));                                                \
        const type shear = READ(PLANE(moments, MOMENT_SHEAR + k)) - 36.0f * (along_a * along_b);                       \
        return READ(PLANE(moments, MOMENT_NORMAL + a)) * along_b + along_a * shear;                                    \
    }                                                                                                                  \
    INLINE type name(__global const float *moments, LatticeVector e, int order)                                        \
    {                                                                                                                  \
        type sum = READ(PLANE(moments, MOMENT_BASE)), third = -0.0f;                                                   \
        UNROLLED_FOR (int axis = DIMENSIONS - 1; axis >= 0; axis--)                                                    \
            if (e.at[axis])                                                                                            \
                sum += READ(PLANE(moments, MOMENT_NORMAL + axis)) +                                                    \
                       SIGNED(e.at[axis], READ(PLANE(moments, MOMENT_MOMENTUM + axis)));                               \
        UNROLLED_FOR (int k = 0; k < SHEARS; k++)                                                                      \
            if (e.at[k] && e.at[(k + 1) % 3])                                                                          \
                sum += SIGNED(e.at[k] * e.at[(k + 1) % 3], READ(PLANE(moments, MOMENT_SHEAR + k)));                    \
        if (order == 2 || axes_in(e) == 0) return sum;                                                                 \
        FOR_EACH_AXIS (b)                                                                                              \
            FOR_EACH_AXIS (a)                                                                                          \
                if (a != b && e.at[b] && (e.at[a] || axes_in(e) == 1))                                                 \
                    third += SIGNED(e.at[b], name##_third_moment(moments, a, b));                                      \
        return sum + (axes_in(e) == 2 ? 24.0f : -48.0f / weight_of(e)) * third;                                        \
    }
DEFINE_POPULATION(span_population, lanes, load)
DEFINE_POPULATION(cell_population, float, *)

INLINE lanes population_to_order(const Neighbourhood *around, int moments, LatticeVector e, LatticeVector from,
                                 int order)
{
    const RowView row = near_row(around, from.at[1], from.at[2]);
    const float beyond =
        from.at[0] ? cell_population(PLANE(from.at[0] < 0 ? row.before : row.after, moments), e, order) : 0.0f;
    return weight_of(e) * shifted(around, span_population(PLANE(row.span, moments), e, order), beyond, from.at[0]);
}

/* Returns f(e) - w of the cells at the offset `from`. `moments` is the first plane of the copy to read. */
INLINE lanes population(const Neighbourhood *around, int moments, LatticeVector e, LatticeVector from)
{
    return population_to_order(around, moments, e, from, 3);
}

INLINE lanes plane_at(const Neighbourhood *around, int plane, LatticeVector e)
{
    return near_plane(around, plane, e.at[0], e.at[1], e.at[2]);
}

/* Reads a plane at the next cells toward a wall (2 × axis, + 1 for the high side) that is not a compile-time
 * constant. */
INLINE lanes plane_toward(const Neighbourhood *around, int plane, int wall)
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

/* Returns δρ = ρ - 1. */
INLINE lanes delta_rho_of(__global const float *moments)
{
    lanes trace = -0.0f;
    FOR_EACH_AXIS (axis) trace += load(PLANE(moments, MOMENT_NORMAL + axis));
    return 36.0f * load(PLANE(moments, MOMENT_BASE)) + 12.0f * trace;
}

INLINE Point velocity_of(__global const float *moments)
{
    const lanes scale = 12.0f / greater(1.0f + delta_rho_of(moments), MIN_DENSITY);
    Point velocity;
    FOR_EACH_AXIS (axis) velocity.at[axis] = scale * load(PLANE(moments, MOMENT_MOMENTUM + axis));
    return velocity;
}

INLINE lanes squared_length(Point vector)
{
    lanes sum = -0.0f;
    FOR_EACH_AXIS (axis) sum += vector.at[axis] * vector.at[axis];
    return sum;
}

INLINE lanes along(LatticeVector e, Point vector)
{
    lanes sum = -0.0f;
    FOR_EACH_AXIS (axis) sum += SIGNED(e.at[axis], vector.at[axis]);
    return sum;
}

/* A cell's macroscopic variables: δρ, u, and the normal and shear components of the non-equilibrium stress Π. */
typedef struct {
    lanes delta_rho;
    Point velocity;
    lanes normal[DIMENSIONS], shear[SHEARS];
} LbmCell;

typedef struct {
    lanes at[MOMENTS];
} Moments;

INLINE Moments moments_of(LbmCell cell)
{
    const lanes density = greater(1.0f + cell.delta_rho, MIN_DENSITY);
    Moments moments;
    lanes trace = -0.0f;
    FOR_EACH_AXIS (axis) {
        const lanes momentum = density * cell.velocity.at[axis];
        moments.at[MOMENT_MOMENTUM + axis] = momentum * (1.0f / 12);
        moments.at[MOMENT_NORMAL + axis] = 0.125f * (momentum * cell.velocity.at[axis] + cell.normal[axis]);
        trace += moments.at[MOMENT_NORMAL + axis];
        if (axis < SHEARS)
            moments.at[MOMENT_SHEAR + axis] =
                0.25f * (momentum * cell.velocity.at[(axis + 1) % DIMENSIONS] + cell.shear[axis]);
    }
    moments.at[MOMENT_BASE] = (cell.delta_rho - 12.0f * trace) * (1.0f / 36);
    return moments;
}

INLINE LbmCell at_equilibrium(lanes delta_rho, Point velocity)
{
    LbmCell cell = {delta_rho, velocity};
    return cell;
}

INLINE LbmCell cell_from(Moments moments)
{
    lanes trace = -0.0f;
    FOR_EACH_AXIS (axis) trace += moments.at[MOMENT_NORMAL + axis];
    LbmCell cell = {36.0f * moments.at[MOMENT_BASE] + 12.0f * trace};
    const lanes scale = 12.0f / greater(1.0f + cell.delta_rho, MIN_DENSITY);
    FOR_EACH_AXIS (axis) cell.velocity.at[axis] = scale * moments.at[MOMENT_MOMENTUM + axis];
    FOR_EACH_AXIS (axis) {
        const lanes momentum = 12.0f * moments.at[MOMENT_MOMENTUM + axis];
        cell.normal[axis] = 8.0f * moments.at[MOMENT_NORMAL + axis] - momentum * cell.velocity.at[axis];
        if (axis < SHEARS)
            cell.shear[axis] =
                4.0f * moments.at[MOMENT_SHEAR + axis] - momentum * cell.velocity.at[(axis + 1) % DIMENSIONS];
    }
    return cell;
}

INLINE LbmCell cell_of(__global const float *moments)
{
    Moments loaded;
    UNROLLED_FOR (int k = 0; k < MOMENTS; k++) loaded.at[k] = load(PLANE(moments, k));
    return cell_from(loaded);
}

/* Stores the cells under `mask`. It rewrites the others unchanged, so no other work item may use the span meanwhile. */
INLINE void change_moments(Floats moments, LbmCell cell, int_lanes mask)
{
    const Moments changed = moments_of(cell);
    UNROLLED_FOR (int k = 0; k < MOMENTS; k++) store(PLANE(moments, k), mask ? changed.at[k] : load(PLANE(moments, k)));
}

/* Adds mass to one of the tile's tallies. They are fixed-point, so that the order of additions does not matter. */
INLINE void tally_mass(TileContext context, int tally, lanes mass)
{
    const float sum = sum_of_lanes(mass) * TALLY_UNIT;
    if (sum != 0.0f) atomic_add(context.tally + tally, (int)(sum + (sum > 0.0f ? 0.5f : -0.5f)));
}

/* Counts the cells under `mask` as updates in which a limiter acted. */
INLINE void count_clamps(TileContext context, int_lanes mask)
{
    if (any_lane(mask)) atomic_add(context.tally + TALLY_CLAMPED, (int)sum_of_lanes(mask ? (lanes)1.0f : (lanes)0.0f));
}
