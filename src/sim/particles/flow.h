/* The flow that advects tracers and particle clouds, whichever solver it comes from.
 *
 * A gas hands over its own staggered velocity, and particles step with it. A liquid's velocity is resampled onto such a
 * grid at a fixed interval, since its solver may take hundreds of steps in a frame. */
#pragma once

#include "sim/fluid.h"

typedef struct {
    DeviceField velocity; /* m/s, staggered; its cells are cubes */
    DeviceField dye;      /* the fluid's colour, for particles that take it */
    cl_mem wet;           /* on the velocity's grid: 1 in the liquid and 0 outside; NULL for a gas */
    const Shapes *shapes; /* whose obstacles they slide along */
    double cell_size;     /* m */
    double time_step;     /* s that particles are to advance */
} ParticleFlow;

/* Holds the resampled fields of a liquid. All zeros is a valid start. */
typedef struct {
    Grid grid;
    cl_mem velocity, dye, wet;
} FlowResampler;

/* The simulated seconds between two steps of the particles in this fluid; 0 if they step whenever it does. */
double particle_interval(const Fluid *fluid);

/* Gives the fluid's flow as it is now, with a time step of 0. It lasts until the fluid or the resampler next changes.
 */
bool particle_flow_of(Fluid *fluid, FlowResampler *resampler, ParticleFlow *flow, Error *error);
void flow_resampler_release(FlowResampler *resampler, Compute *compute);
