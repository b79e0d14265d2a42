/* An obstacle that moves through the liquid. Shared by host and kernels. All but its shape is in lattice units. */
#pragma once

#include "kernels/core/scene/shape.h"

enum { BOUNDARY_MARGIN = 3 }; /* cells round the shape that its box takes in */

typedef struct {
    Shape shape;
    int number;               /* its index among the obstacles */
    int low[3], high[3];      /* the box of cells round where it was and where it is */
    int claims_cells;         /* it moves for the first time, so its cells do not have its mark yet */
    int steps_since_update;   /* since it last covered and uncovered cells; 0 to do so in this step */
    int measures_force;       /* it is a rigid body, which needs the liquid's force */
    float inverse_speed_unit; /* lattice units for each m/s */
    float inverse_size;       /* 1 / its size in cells, which scales torques to the range of forces */
    float gap_pressure;       /* of the liquid between a body and what it lies on, or 0 */
    float wet_cells;          /* beside it */
    float refund;             /* the mass that they get back in this step; the kernel turns it into each one's share */
} MovingBoundary;

/* The fields that the device works out for a rigid body, in kernels/sim/bodies/step.cl. They replace the host's. */
typedef struct {
    int low[3], high[3];
    float inverse_size, gap_pressure, wet_cells;
} FloatingBoundary;

/* What the kernel sums for each obstacle. Each sum is two ints, whole units and then units of 1 / TALLY_UNIT, so
 * that the order of additions does not matter. */
enum {
    SUM_MASS_BALANCE,                 /* mass taken from the liquid, less mass given to it */
    SUM_WET_CELLS,                    /* the fills of the cells beside it */
    SUM_FORCE,                        /* three of force, and three of torque about the shape's centre */
    SUM_CONTACT_AREA = SUM_FORCE + 6, /* the same for a unit pressure on the faces that touch other solids */
    SUM_RIM = SUM_CONTACT_AREA + 6,   /* the fills of cells that touch it and another solid; then fill × pressure */
    BOUNDARY_SUMS = SUM_RIM + 2,
};
