/* Surface tension. The Young-Laplace pressure σ κ is added to the gas's pressure in the free-surface reconstruction
 * (Körner et al. 2005). The curvature κ comes from the smoothed fill φ (Brackbill, Kothe and Zemach 1992):
 *
 *     κ = -∇·(∇φ / |∇φ|) = (∇φ·H·∇φ - |∇φ|² tr H) / |∇φ|³,   δρ_gas = 3 σ κ,
 *
 * where H is the Hessian of φ, by central differences. |κ| is limited to 1 / cell. */
#include "kernels/sim/lbm/lattice.cl"

/* Applies the binomial filter (1, 2, 1) along each axis to plane `from`, or to the fill if that is PLANE_STATE.
 * Solid cells are left out of the mean, which gives a contact angle of 90°. */
__kernel void smooth_fill(TILE_PARAMETERS, int from, int to)
{
    OPEN_TILE(context);
    FOR_EACH_TILE_SPAN (cell) {
        const Neighbourhood around = look_around(context, cell);
        lanes sum = 0.0f, weights = 1e-20f;
        UNROLLED_FOR (int direction = 0; direction < DIRECTIONS; direction++) {
            const LatticeVector e = lattice_vector(direction);
            const lanes state = plane_at(&around, PLANE_STATE, e);
            const lanes weight = is_kind(state, CELL_SOLID) ? (lanes)0.0f : (lanes)(8 >> axes_in(e));
            sum += weight * (from == PLANE_STATE ? fill_of(state) : plane_at(&around, from, e));
            weights += weight;
        }
        store(PLANE(own_floats(context, cell), to), sum / weights);
    }
}

/* Reads a neighbour's smoothed fill. The part of `e` that leads into a solid is dropped, which mirrors the field. */
INLINE lanes smoothed_at(const Neighbourhood *around, int plane, LatticeVector e)
{
    lanes value = plane_at(around, plane, e), instead = load(PLANE(near_row(around, 0, 0).span, plane));
    FOR_EACH_AXIS (axis) {
        LatticeVector rest = e;
        rest.at[axis] = 0;
        if (axes_in(e) == 2 && e.at[axis])
            instead =
                is_kind(plane_at(around, PLANE_STATE, rest), CELL_SOLID) ? instead : plane_at(around, plane, rest);
    }
    return is_kind(plane_at(around, PLANE_STATE, e), CELL_SOLID) ? instead : value;
}

/* Writes δρ_gas to plane `to`, from the smoothed fill in plane `from`. `tension` is σ in lattice units. */
__kernel void laplace_pressure(TILE_PARAMETERS, int from, int to, float tension)
{
    OPEN_TILE(context);
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(context, cell);
        if (!any_lane(is_kind(load(PLANE(own, PLANE_STATE)), CELL_INTERFACE))) continue;
        const Neighbourhood around = look_around(context, cell);
        const lanes middle = load(PLANE(own, from));
        Point gradient = {{(lanes)0.0f}};
        lanes second[DIMENSIONS] = {(lanes)0.0f}, mixed[SHEARS] = {(lanes)0.0f};
        FOR_EACH_LINK (direction, DIRECTIONS) {
            const LatticeVector e = lattice_vector(direction);
            const lanes difference = (axes_in(e) == 1 ? 1.0f : 0.25f) * (smoothed_at(&around, from, e) - middle);
            FOR_EACH_AXIS (axis) {
                if (axes_in(e) == 1 && e.at[axis]) {
                    gradient.at[axis] += SIGNED(e.at[axis], 0.5f * difference);
                    second[axis] += difference;
                }
                if (axis < SHEARS) mixed[axis] += SIGNED(e.at[axis] * e.at[(axis + 1) % 3], difference);
            }
        }
        const lanes squares = squared_length(gradient) + 1e-6f;
        lanes numerator = 0.0f;
        FOR_EACH_AXIS (axis) {
            numerator += second[axis] * (gradient.at[axis] * gradient.at[axis] - squares);
            if (axis < SHEARS)
                numerator += 2.0f * mixed[axis] * gradient.at[axis] * gradient.at[(axis + 1) % DIMENSIONS];
        }
        store(PLANE(own, to), 3.0f * tension * within(numerator / (squares * root(squares)), -1.0f, 1.0f));
    }
}
