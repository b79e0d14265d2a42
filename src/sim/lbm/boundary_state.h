/* The state of the moving boundaries. moving_boundaries.h has their functions. */
#pragma once

#include "core/compute/readback.h"
#include "kernels/core/scene/shape.h"

/* One obstacle as a moving boundary. */
typedef struct {
    bool is_marked; /* its solid cells have its mark */
    Shape before;   /* its shape when it last covered and uncovered cells */
    int steps_since_update;
    double mass_balance;              /* kg that it has taken from the liquid, less what it has given back */
    double wet_cells;                 /* beside it; a rigid body has its own count on the device */
    double late_mass, late_wet_cells; /* sums in cells, which have been read and are not yet part of those two */
} BoundaryState;

typedef struct {
    cl_mem sums;      /* BOUNDARY_SUMS pairs of ints for each obstacle */
    cl_mem floating;  /* a FloatingBoundary for each obstacle, or NULL if none floats */
    int steps;        /* over which the sums have accumulated */
    int late_steps;   /* likewise for the sums that were read last */
    double time_step; /* of the last move */
    Readback read;
    BoundaryState states[MAX_OBSTACLES];
} MovingBoundaries;
