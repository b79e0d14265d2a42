/* An obstacle that moves through the liquid. Shared by host and kernels. All but its shape is in lattice units. */
#pragma once

#include "kernels/core/scene/shape.h"

enum { BOUNDARY_MARGIN = 3 }; /* cells round the shape that its box takes in */

/* What an obstacle owes is returned over many steps, since a quick return would send out pressure waves. */
enum { REFUND_STEPS = 256 };

/* A cell's head is the pressure that still water would have at the body's centre, given the cell's own. */
#define NO_HEAD (-1e6F)
/* Forces and heads are summed times this, so that the fixed point resolves a small part of one cell's weight. */
#define PRESSURE_SCALE 1024.0F
#define HEAD_SQUARES_UNIT 4.0F /* keeps a tile's sum in range */

typedef struct {
    Shape shape;
    int number;               /* its index among the obstacles */
    int low[3], high[3];      /* the box of cells round where it was and where it is */
    int claims_cells;         /* it moves for the first time, so its cells do not have its mark yet */
    int steps_since_update;   /* since it last covered and uncovered cells; 0 to do so in this step */
    int measures_force;       /* it is a rigid body, which needs the liquid's force */
    float inverse_speed_unit; /* lattice units for each m/s */
    float inverse_size;       /* 1 / its size in cells, which scales torques to the range of forces */
    float rim_head;           /* the mean head round a body's contacts with other solids, or NO_HEAD */
    float wet_cells;          /* beside it */
    float refund;             /* the mass that they get back in this step; the kernel turns it into each one's share */
    float most_delta_rho;     /* the |δρ| beside it past which mass goes into its balance, or comes out of it */
    int cavitates;            /* it has sealed liquid in, so it leaves gas behind where that is under tension */
    float seed_fill;          /* for the cells that it uncovers with only solids round them, while it owes liquid */
} MovingBoundary;

/* The fields that the device works out for a rigid body, in kernels/sim/bodies/step.cl. They replace the host's. */
typedef struct {
    int low[3], high[3];
    float inverse_size, rim_head, wet_cells;
    float calm_rate; /* the share of a small mass balance that is returned in a step */
} FloatingBoundary;

/* What the kernel sums for each obstacle. Each sum is two ints, whole units and then units of 1 / TALLY_UNIT, so
 * that the order of additions does not matter. */
enum {
    SUM_MASS_BALANCE,                /* mass taken from the liquid, less mass given to it */
    SUM_WET_CELLS,                   /* the fills of the cells beside it */
    SUM_FORCE,                       /* three of force, and three of torque about the shape's centre */
    SUM_STILL_FORCE = SUM_FORCE + 6, /* the same in still water at a head of 0 */
    SUM_AREA = SUM_STILL_FORCE + 6,  /* the same for a unit pressure on all that is wet */
    SUM_HEAD = SUM_AREA + 6,         /* the count of wet cells beside it, their heads, and the squares of those */
    SUM_RIM = SUM_HEAD + 3,          /* the count and heads of those that touch another solid too */
    BOUNDARY_SUMS = SUM_RIM + 2,
};
