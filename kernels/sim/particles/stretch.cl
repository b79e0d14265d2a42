/* Moves particles into a domain of other proportions. */
#include "kernels/sim/particles/cloud.cl"

/* Each keeps its offset from its home, stretched. So a word or a plant that keeps its proportions stays whole. */
__kernel void stretch_particles(__global float *state, HomeBox old_home, HomeBox home, Triple stretch)
{
    FOR_EACH_SPAN (x, CLOUD_ROW) {
        __global float *own = state + span_start(x);
        const Point position = load_point(own, PLANE_POSITION), from = home_of(own, old_home), to = home_of(own, home);
        FOR_EACH_AXIS (axis)
            store(PLANE(own, PLANE_POSITION + axis),
                  to.at[axis] + stretch.at[axis] * (position.at[axis] - from.at[axis]));
    }
}
