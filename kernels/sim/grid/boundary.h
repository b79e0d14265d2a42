/* The boundary conditions of a field at the domain's walls, shared by host and kernels. */
#pragma once

enum {
    BOUNDARY_PERIODIC,
    BOUNDARY_NEUMANN,   /* no gradient across the wall */
    BOUNDARY_DIRICHLET, /* the value is given on the wall */
    BOUNDARY_INFLOW,    /* the value is given on the wall and everywhere beyond it */
    BOUNDARY_OPEN,      /* what leaves is gone, and zero comes in */
};

typedef struct {
    int kind;
    int parabolic; /* the value is the mean of a Poiseuille profile across the wall */
    float value;
} BoundaryCondition;

/* One condition for each channel and wall. Channel c of a staggered field lies on the faces across axis c. */
typedef struct {
    int channels, staggered;
    BoundaryCondition sides[3][6];
} BoundaryConditions;
