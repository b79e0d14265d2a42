/* One [control] section at work, on water or on the grid. */
#pragma once

#include "kernels/sim/control/nodes.h"
#include "sim/control/guides.h"
#include "sim/grid/smoke.h"
#include "sim/lbm/water.h"

/* All zeros is a valid start; the owner fills in `recording` for a run. */
typedef struct Control {
    Recording recording;
    Target target;
    int cells, block; /* the domain's, and those along a node */
    Grid nodes;
    Reach reach;    /* round the guides, in nodes */
    NodeBox pushed; /* where `push` is not zero */
    bool is_idle;   /* it has no forces to apply */
    float *wished;  /* the host's copy of `wish` */
    cl_mem wish, seen, spare, push;
} Control;

/* Before the water's step. */
bool control_water(Control *control, const ControlSettings *settings, Water *water, Error *error);
/* Between the two halves of the grid's step. */
bool control_grid(Control *control, const ControlSettings *settings, Smoke *smoke, Error *error);

/* Its particles are made anew when it next looks. */
void control_serialize(Control *control, const ControlSettings *settings, const Shapes *shapes, Archive *archive);

/* Forgets all but the recording. */
void control_reset(Control *control, Compute *compute);
void control_release(Control *control, Compute *compute);
