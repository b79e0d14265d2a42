/* The state of the moving boundaries. moving_boundaries.h has their functions. */
#pragma once

#include "core/compute/readback.h"
#include "kernels/core/scene/shape.h"
#include "kernels/sim/lbm/mass_balance.h"

/* One obstacle as a moving boundary. */
typedef struct {
    bool is_marked; /* its solid cells have its mark */
    Shape before;   /* its shape when it last covered and uncovered cells */
    int steps_since_update;
    double mass_balance;              /* kg that it has taken from the liquid, less what it has given back */
    double wet_cells;                 /* beside it; a rigid body has its own count on the device */
    double late_mass, late_wet_cells; /* sums in cells, which have been read and are not yet part of those two */

    /* From the last audit, in cells: see kernels/sim/lbm/mass_balance.h. */
    bool is_audited, audit_is_due;
    bool traps;                    /* it has sealed liquid in or covered it, and has not yet returned all */
    double cut_volume, first_cut;  /* now, and as it began to move */
    double surface_cells;          /* with which it settles while it is dry */
    int wet_low[3], wet_high[3];   /* the box round its path since it was last wet */
    Shape last_liquid;             /* the box round the liquid that it last touched */
    double late_audit[AUDIT_SUMS]; /* sums that have been read and not yet acted on */
} BoundaryState;

typedef struct {
    cl_mem sums;      /* BOUNDARY_SUMS pairs of ints for each obstacle */
    cl_mem floating;  /* a FloatingBoundary for each obstacle, or NULL if none floats */
    int steps;        /* over which the sums have accumulated */
    int late_steps;   /* likewise for the sums that were read last */
    double time_step; /* of the last move */
    cl_mem audits;    /* AUDIT_SUMS pairs of ints for each obstacle */
    Readback read, audit_read;
    BoundaryState states[MAX_OBSTACLES];
} MovingBoundaries;
