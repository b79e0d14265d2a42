/* One [control] section at work: control particles pull the fluid into a target and steer it (Thürey 2007, chapter 9).
 * This is the part that all solvers share; grid.h and lbm.h sample a fluid and apply the forces to it. */
#pragma once

#include "core/compute/grid.h"
#include "kernels/sim/control/nodes.h"
#include "sim/control/nuclei.h"
#include "sim/control/target.h"

/* All zeros is a valid start; the owner fills in `recording` for a run. */
typedef struct Control {
    ControlRecording recording;
    ControlTarget target;
    int cells, block; /* the domain.cells that the nodes were made for; cells along a node */
    Grid nodes;
    SampleBounds bounds;                                /* a box round the target, in nodes */
    NodeBox force_box;                                  /* where `force_field` is not zero */
    bool is_idle;                                       /* it has no forces to apply */
    float *host_target_field;                           /* where the host splats particles; NULL for a shape */
    cl_mem target_field, sampled, scratch, force_field; /* see nodes.h; `scratch` is for blurring `sampled` */
    Nuclei nuclei;
    bool nuclei_are_stale, nuclei_are_due; /* the target has changed since the search; the host has yet to pour them */
} Control;

/* Brings the particles and the target field to this time, and sets `is_idle`. */
bool control_update_target(Control *control, const ControlSettings *settings, const Shapes *shapes, double time,
                           Error *error);

/* How many particles there are; for a shape, the nodes that it covers. Waits for the device. */
int control_particle_count(const Control *control, Compute *compute);

/* The nodes that the forces can reach. Its low x is a multiple of `lanes`. */
NodeBox control_box(const Control *control, const ControlSettings *settings, int lanes);

/* Zeroes `sampled`, for a solver that does not sample every node of the box. */
void control_clear_samples(Control *control, const Shapes *shapes, NodeBox box);

/* From the sampled fluid to the force field, which is to hold for `seconds`. A gas has no weight to lift, and is pulled
 * only where it has dye. */
void control_find_forces(Control *control, const ControlSettings *settings, const Shapes *shapes, double seconds,
                         bool is_gas);

/* The particles are not stored, but made again at the next update. */
void control_serialize(Control *control, const ControlSettings *settings, const Shapes *shapes, Archive *archive);

/* Forgets all but the recording. */
void control_reset(Control *control, Compute *compute);
void control_release(Control *control, Compute *compute);
