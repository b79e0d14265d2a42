/* Surface tension, as a pressure of the gas that grows with the curvature of the smoothed fill. */
#include "kernels/sim/lbm/lattice.cl"

/* A solid's neighbours do not count, so the surface meets it at a right angle. With `from` at PLANE_STATE it smooths
 * the fill itself. */
__kernel void smooth_fill(TILE_PARAMETERS, int from, int to)
{
    OPEN_TILE(position);
    FOR_EACH_TILE_SPAN (cell) {
        const Around around = look_around(position, cell);
        lanes sum = 0.0f, weights = 1e-20f;
        UNROLLED_FOR (int direction = 0; direction < DIRECTIONS; direction++) {
            const Step e = step_of(direction);
            const lanes state = plane_at(&around, PLANE_STATE, e);
            const lanes weight = is_kind(state, CELL_SOLID) ? (lanes)0.0f : (lanes)(8 >> axes_in(e));
            sum += weight * (from == PLANE_STATE ? fill_of(state) : plane_at(&around, from, e));
            weights += weight;
        }
        store(PLANE(own_floats(position, cell), to), sum / weights);
    }
}

/* A step into a solid is left out, as if the solid were a mirror. */
INLINE lanes smoothed_at(const Around *around, int plane, Step e)
{
    lanes value = plane_at(around, plane, e), instead = load(PLANE(around->rows[1][1].span, plane));
    FOR_EACH_AXIS (axis) {
        Step rest = e;
        rest.at[axis] = 0;
        if (axes_in(e) == 2 && e.at[axis])
            instead =
                is_kind(plane_at(around, PLANE_STATE, rest), CELL_SOLID) ? instead : plane_at(around, plane, rest);
    }
    return is_kind(plane_at(around, PLANE_STATE, e), CELL_SOLID) ? instead : value;
}

/* Leaves the gas's δρ in plane `to`. */
__kernel void press_by_curvature(TILE_PARAMETERS, int from, int to, float tension)
{
    OPEN_TILE(position);
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(position, cell);
        if (!any_lane(is_kind(load(PLANE(own, PLANE_STATE)), CELL_SURFACE))) continue;
        const Around around = look_around(position, cell);
        const lanes middle = load(PLANE(own, from));
        Point slope = {{(lanes)0.0f}};
        lanes bends[DIMENSIONS] = {(lanes)0.0f}, twists[SHEARS] = {(lanes)0.0f};
        FOR_EACH_LINK (direction, DIRECTIONS) {
            const Step e = step_of(direction);
            const lanes rise = (axes_in(e) == 1 ? 1.0f : 0.25f) * (smoothed_at(&around, from, e) - middle);
            FOR_EACH_AXIS (axis) {
                if (axes_in(e) == 1 && e.at[axis])
                    slope.at[axis] += SIGNED(e.at[axis], 0.5f * rise), bends[axis] += rise;
                if (axis < SHEARS) twists[axis] += SIGNED(e.at[axis] * e.at[(axis + 1) % 3], rise);
            }
        }
        const lanes squares = squared_length(slope) + 1e-6f;
        lanes bend = 0.0f;
        FOR_EACH_AXIS (axis) {
            bend += bends[axis] * (slope.at[axis] * slope.at[axis] - squares);
            if (axis < SHEARS) bend += 2.0f * twists[axis] * slope.at[axis] * slope.at[(axis + 1) % DIMENSIONS];
        }
        store(PLANE(own, to), 3.0f * tension * within(bend / (squares * root(squares)), -1.0f, 1.0f));
    }
}
