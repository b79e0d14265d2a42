/* The parameters of a step's kernels. Shared by host and kernels. All is in lattice units unless it says otherwise. */
#pragma once

typedef struct {
    float gravity[3];
    float relaxation_time;    /* τ0 = 3 ν + 1/2, without the eddy viscosity */
    float smagorinsky_factor; /* 18 √2 C², for the Smagorinsky constant C */
    int down;                 /* the wall that gravity points at most nearly (2 × axis + side), or -1 */
    int down_before;          /* the same in the step before */
    int has_slip;             /* some solid has free or partial slip */
    int has_air;              /* the plane TileLayout.tension holds the gas's δρ, in gas cells too */
    int sheds_thin_water;     /* see INTERFACE_AIRBORNE */
    int counts_work;          /* for load balancing: see TALLY_WORK */
    int stamp;                /* identifies the step in tile headers; never 0 */
} LbmParameters;

typedef struct {
    int is_outflow; /* the wall is open: liquid that crosses it is lost */
    float slip, velocity[3];
} LbmWall;

/* The domain on one level, as needed to initialise a tile. */
typedef struct {
    int low[3], high[3], periodic[3]; /* the cells that liquid may be in; `high` is exclusive */
    LbmWall walls[6];
    float cell_size; /* m */
    float gravity[3];
    int obstacle_count, fill_count;
} LbmDomain;
