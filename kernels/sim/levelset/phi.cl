/* The level set φ (Osher and Sethian 1988): open walls, reinitialisation, and the liquid's volume. `open_fractions`
 * holds the fraction of each cell that no obstacle covers, and exists only if there are obstacles. */
#include "kernels/sim/grid/faces.cl"
#include "kernels/sim/grid/reduce.cl"
#include "kernels/sim/levelset/volume.cl"

/* Estimates a cell's open fraction as the mean aperture of its faces. */
__kernel void compute_open_fractions(__global float *open_fractions, Grid grid, __global const float *apertures)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const int index = own_span(grid, x).index;
        lanes sum = 0.0f;
        FOR_EACH_AXIS (axis)
            sum += unpack_face(apertures + index, axis) + unpack_face(apertures + index + stride_of(grid, axis), axis);
        store(open_fractions + index, sum * (0.5f / DIMENSIONS));
    }
}

__kernel void clear_phi(__global float *phi, Grid grid)
{
    FOR_EACH_SPAN (x, grid.cells[0]) store(phi + own_span(grid, x).index, PHI_LIMIT);
}

/* How far the flow goes out through a cell's open walls in a step, in cells. `scale` is Δt / h; its negative gives how
 * far the flow comes in. */
INLINE lanes wall_displacement(__global const float *velocity, Grid grid, Span span, int open_walls, float scale)
{
    lanes displacement = 0.0f;
    FOR_EACH_AXIS (axis)
        UNROLLED_FOR (int side = 0; side < 2; side++) {
            if (!(open_walls >> (2 * axis + side) & 1)) continue;
            const lanes speed = load(velocity + axis * grid.plane + span.index + side * stride_of(grid, axis));
            displacement += coordinate(span, axis) == side * (grid.cells[axis] - 1)
                                ? greater((side ? scale : -scale) * speed, 0.0f)
                                : 0.0f;
        }
    return displacement;
}

/* Takes what leaves through open walls in this step out of the shares. */
__kernel void count_outflow(__global int *shares, __global const float *phi, Grid grid,
                            __global const float *open_fractions, int solid_count, __global const float *velocity,
                            float cells_per_speed, int open_walls, float unit)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes passing = open_fraction_at(open_fractions, solid_count, span.index) *
                              wall_displacement(velocity, grid, span, open_walls, cells_per_speed);
        store_ints(shares + span.index,
                   load_ints(shares + span.index) - counted_volume(load(phi + span.index), passing, unit));
    }
}

/* What comes in through an open wall is air. */
__kernel void let_air_in(__global float *phi, Grid grid, __global const float *velocity, float cells_per_speed,
                         int open_walls)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes displacement = wall_displacement(velocity, grid, span, open_walls, -cells_per_speed);
        const lanes own = load(phi + span.index);
        store(phi + span.index, displacement > 0.0f ? lesser(greater(own, -0.5f) + displacement, PHI_LIMIT) : own);
    }
}

/* One step of reinitialisation (Sussman, Smereka and Osher 1994), which drives φ back toward a signed distance:
 *
 *   ∂φ/∂τ = sign(φ) (1 - |∇φ|),    Δτ = half a cell
 *
 * |∇φ| is Godunov's upwind gradient. That update would move the surface, so a cell with a neighbour across the surface
 * is only rescaled, and only while its |∇φ| lies outside 0.75 to 1.35. No difference is taken across a closed face,
 * which is a Neumann condition. Solid cells take the mean of their open neighbours, so the liquid is drawn meeting an
 * obstacle as it meets a wall. */
__kernel void reinitialise(__global float *to, __global const float *from, Grid grid,
                           __global const float *open_fractions, __global const float *apertures, int solid_count)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const int index = own_span(grid, x).index;
        const lanes own = load(from + index), sign = own < 0.0f ? (lanes)-1.0f : (lanes)1.0f;
        lanes upwind = 0.0f, steepest = 0.0f, nearest = 1.0f, mean = 0.0f, weights = 0.0f;
        FOR_EACH_AXIS (axis) {
            lanes differences[2];
            UNROLLED_FOR (int side = 0; side < 2; side++) {
                const int next = index + (2 * side - 1) * stride_of(grid, axis);
                const lanes is_open =
                    open_fraction_at(open_fractions, solid_count, next) > 0.0f ? (lanes)1.0f : (lanes)0.0f;
                const int_lanes is_joined = cells_are_joined(apertures, solid_count, grid, index, axis, 2 * side - 1);
                differences[side] = is_joined ? sign * (own - load(from + next)) : 0.0f;
                mean += (is_open + 1e-3f) * load(from + next);
                weights += is_open + 1e-3f;
            }
            const lanes difference = greater(greater(differences[0], differences[1]), 0.0f);
            const lanes slope = greater(difference, 0.5f * magnitude(differences[0] - differences[1]));
            upwind += difference * difference;
            steepest += slope * slope;
            nearest = lesser(nearest, sign * own - difference);
        }
        steepest = greater(root(steepest), 0.1f);
        const lanes scaled = own * blend(1.0f, within(steepest, 0.75f, 1.35f) / steepest, 0.4f);
        const lanes updated = sign * greater(sign * own + 0.5f * (1.0f - root(upwind)), 1e-3f);
        const lanes next = within(nearest <= 0.0f ? scaled : updated, -PHI_LIMIT, PHI_LIMIT);
        store(to + index, open_fraction_at(open_fractions, solid_count, index) > 0.0f ? next : mean / weights);
    }
}

/* The partial sums of the liquid's volume in cells. `form` is a VolumeForm. */
__kernel void measure_liquid(__global const float *plane, int form, Grid grid, __global const float *open_fractions,
                             int solid_count, float unit, __global float *sums)
{
    __local float shared[LARGEST_GROUP];
    lanes sum = 0.0f;
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        lanes part = load(plane + span.index);
        if (form == VOLUME_IN_SHARES) part = to_float(as_int_lanes(part)) / unit;
        if (form == VOLUME_OF_PHI)
            part = saturate(0.5f - part) * open_fraction_at(open_fractions, solid_count, span.index);
        sum += in_row(grid, span) ? part : 0.0f;
    }
    store_partial_sum(sums, sum, shared);
}

/* Extrapolates dye: an air cell takes that of its neighbour with the least φ, but not through a wall. Otherwise
 * advection would mix clear air into the surface. */
__kernel void extrapolate_dye(__global float *to, __global const float *from, __global const float *phi, Grid grid,
                              __global const float *apertures, int solid_count)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes own = load(phi + span.index);
        lanes least = own > 0.3f ? own : -FLT_MAX, colour[3];
        UNROLLED_FOR (int channel = 0; channel < 3; channel++)
            colour[channel] = load(from + channel * grid.plane + span.index);
        FOR_EACH_AXIS (axis)
            UNROLLED_FOR (int step = -1; step <= 1; step += 2) {
                const int_lanes is_joined = cells_are_joined(apertures, solid_count, grid, span.index, axis, step);
                const lanes next = is_joined ? load(phi + span.index + step * stride_of(grid, axis)) : FLT_MAX;
                if (!any_lane(next < least)) continue;
                UNROLLED_FOR (int channel = 0; channel < 3; channel++)
                    colour[channel] =
                        next < least ? beside(from + channel * grid.plane, grid, span, axis, step) : colour[channel];
                least = lesser(next, least);
            }
        UNROLLED_FOR (int channel = 0; channel < 3; channel++)
            store(to + channel * grid.plane + span.index, colour[channel]);
    }
}
