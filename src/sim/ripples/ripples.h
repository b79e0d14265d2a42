/* Ripples finer than a 3D liquid's cells: a height field over the domain's floor, which the current at the surface
 * carries. They start where the surface is disturbed. They are only drawn, so they act on nothing and are not stored.
 */
#pragma once

#include "sim/fluid.h"

/* All zeros is a valid start. */
typedef struct {
    Grid grid, flow_grid;
    cl_mem planes, advected, impulses; /* on `grid`; see kernels/sim/ripples/ripples.h */
    cl_mem columns, flow;
    double cell_size, texel; /* m */
    double tick, time;       /* s: the step, and the time that the planes have reached */
    double spray_time;       /* of the last drops that were seen to land */
    int64_t ticks, calm_ticks;
} RippleField;

/* Catches up with the fluid's time, in steps of its own. A fluid without `read_columns` has no ripples. */
void ripple_field_step(RippleField *ripples, Fluid *fluid);
/* `time` is that of the view. */
RippleMap ripple_field_map(const RippleField *ripples, double time);
/* Leaves it flat, and fit for use. */
void ripple_field_release(RippleField *ripples, Compute *compute);
