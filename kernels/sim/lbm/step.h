/* What the kernels of a step are told, shared by host and kernels. All is in lattice units unless it says otherwise. */
#pragma once

typedef struct {
    float gravity[3];
    float relaxation_time; /* of the water's own viscosity */
    float eddy_factor;     /* 18 √2 times the square of Smagorinsky's constant */
    int down;              /* the wall that gravity points at most nearly, or -1 */
    int down_before;       /* the same in the step before */
    int has_slip;          /* some solid is not no-slip */
    int counts_work;
    int stamp; /* differs from that of any recent step, and from 0 */
} Physics;

typedef struct {
    int drains;
    float slip, velocity[3];
} WaterWall;

/* All that a new tile needs to know. */
typedef struct {
    int low[3], high[3], periodic[3]; /* the cells that water may be in */
    WaterWall walls[6];
    float cell_size; /* m */
    float gravity[3];
    int obstacle_count, fill_count;
} Ground;
