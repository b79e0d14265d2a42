/* An obstacle that moves through water, shared by host and kernels. All but its shape is in lattice units. */
#pragma once

#include "kernels/core/scene/shape.h"

typedef struct {
    Shape shape;
    int number;
    int low[3], high[3]; /* the cells round where it was and where it is */
    int claims;          /* its cells may not yet bear its mark */
    int steps_in_place;  /* since it last covered and freed cells; 0 to do so now */
    int weighs;          /* the water's force on it is wanted */
    float per_speed;     /* lattice units for each m/s */
    float per_arm;       /* 1 over its size, so that moments are as small as forces */
    float seeping;       /* the pressure of the water between a body and what it lies on, or 0 */
    float refund;        /* the mass that each wet cell beside it gets back in this step */
} Mover;

/* What a mover adds up. Each is two ints, whole units and then 1 / TALLY_UNIT of one, so that no order matters. */
enum {
    SUM_HELD,                  /* mass taken from the water, less mass given to it */
    SUM_WET,                   /* cells beside it, by their fill */
    SUM_FORCE,                 /* three, and three of its moment about the shape's centre */
    SUM_TOUCH = SUM_FORCE + 6, /* the same of a unit pressure, on the faces that lie against other solids */
    SUM_RIM = SUM_TOUCH + 6,   /* wet cells that touch both it and another solid, and then their pressure */
    MOVER_SUMS = SUM_RIM + 2,
};
