/* Vorticity confinement (Fedkiw, Stam and Jensen 2001) gives back the small eddies that advection damps:
 *
 *   ω = ∇ × u,    N = ∇|ω| / |∇|ω||,    Δu = Δt ε h (N × ω)
 *
 * h is the cell size, and ε the scene's `vorticity` in 1/s. */
#include "kernels/core/compute/maths.cl"
#include "kernels/sim/grid/faces.cl"

/* One component of h ω. It is 0 in the rows' padding: the scratch planes later become the velocity's, and there the
 * curl of a curl would grow without bound. */
INLINE lanes curl(__global const float *velocity, Grid grid, Span span, int axis)
{
    const int next = (axis + 1) % 3, last = (axis + 2) % 3;
    const lanes component =
        shear(velocity, grid, span.index, last, next) - shear(velocity, grid, span.index, next, last);
    return coordinate(span, 0) <= grid.cells[0] ? component : 0.0f;
}

/* Writes h ω at cell centres, and in the first layer of ghost cells. In 3D four numbers must fit the three scratch
 * planes: the magnitude, the upper 16 bits of x and y in one word, and z. */
__kernel ANY_GROUP void compute_vorticity(__global float *vorticity, __global const float *velocity, Grid grid)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 2) {
        const Span span = span_at(grid, x - 1, get_global_id(1) - 1, get_global_id(2) - 1);
        const lanes about_z = curl(velocity, grid, span, 2);
#if DIMENSIONS == 2
        store(vorticity + span.index, about_z);
#else
        const lanes about_x = curl(velocity, grid, span, 0), about_y = curl(velocity, grid, span, 1);
        store(vorticity + span.index, root(about_x * about_x + about_y * about_y + about_z * about_z));
        store(vorticity + grid.plane + span.index,
              as_lanes((as_uint_lanes(about_x) & 0xffff0000U) | as_uint_lanes(about_y) >> 16));
        store(vorticity + 2 * grid.plane + span.index, about_z);
#endif
    }
}

INLINE lanes vorticity_about(__global const float *vorticity, Grid grid, int axis)
{
    if (axis == 2) return load(vorticity + 2 * grid.plane);
    const uint_lanes word = as_uint_lanes(load(vorticity + grid.plane));
    return as_lanes(axis == 0 ? word & 0xffff0000U : word << 16);
}

/* The component of N × h ω along `axis`, on the cells' low faces. */
INLINE lanes confinement(__global const float *vorticity, Grid grid, int axis)
{
    const int behind = stride_of(grid, axis);
    lanes gradient[DIMENSIONS], squares = 1e-30f;
    FOR_EACH_AXIS (along) {
        const int stride = stride_of(grid, along);
        gradient[along] =
            along == axis
                ? magnitude(load(vorticity)) - magnitude(load(vorticity - behind))
                : 0.25f * (magnitude(load(vorticity + stride)) - magnitude(load(vorticity - stride)) +
                           magnitude(load(vorticity - behind + stride)) - magnitude(load(vorticity - behind - stride)));
        squares += gradient[along] * gradient[along];
    }
    /* Where |ω| is nearly uniform its gradient is noise, so N is shortened there. */
    const lanes own = on_face(vorticity, behind), scale = 1.0f / root(squares + 1e-3f * own * own);
#if DIMENSIONS == 2
    return (axis == 0 ? gradient[1] : -gradient[0]) * own * scale;
#else
    const int next = (axis + 1) % 3, last = (axis + 2) % 3;
    return 0.5f * scale *
           (gradient[next] *
                (vorticity_about(vorticity, grid, last) + vorticity_about(vorticity - behind, grid, last)) -
            gradient[last] *
                (vorticity_about(vorticity, grid, next) + vorticity_about(vorticity - behind, grid, next)));
#endif
}

/* Both strengths are ε Δt. `flame_strength` fades in as the gas warms from ambient to `ignition` kelvins above it. */
__kernel ANY_GROUP void confine_vorticity(__global float *velocity, __global const float *vorticity, Grid grid,
                                          float strength, __global const float *temperature, float flame_strength,
                                          float ignition)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 1) {
        const int index = own_span(grid, x).index;
        FOR_EACH_AXIS (axis) {
            __global float *face = velocity + axis * grid.plane + index;
            lanes total = strength;
            if (flame_strength != 0.0f)
                total += flame_strength * ease(on_face(temperature + index, stride_of(grid, axis)) / ignition);
            if (!any_lane(total != (lanes)0.0f)) continue;
            /* Beyond the last face, `vorticity` holds leftovers of other phases. */
            const lanes push = total * confinement(vorticity + index, grid, axis);
            store(face, load(face) + (x + LANE_NUMBERS <= grid.cells[0] ? push : 0.0f));
        }
    }
}
