/* The grid solver for ink, smoke and fire: incompressible flow on a staggered grid, in 2D or 3D. */
#pragma once

#include "core/compute/grid.h"
#include "sim/shapes/shapes.h"

enum { MAX_LEVELS = 22 };

/* Between two projections, the first planes of `levels` hold the map along which fields are carried. */
typedef enum { MAPPED_NOTHING, MAPPED_STRAIGHT, MAPPED_BENT } Mapping;

typedef struct {
    cl_mem levels, level_grids, sums;
    Grid grids[MAX_LEVELS];
    int level_count;
} PressureSolver;

typedef struct {
    Compute *compute;
    const Scene *scene; /* the owner's; live parameters are read from it at each step */
    const Shapes *shapes;
    int64_t obstacle_changes; /* that have been taken in */
    float fastest;            /* as in Solids; endless until an obstacle moves */
    int dimensions;
    Grid grid, dye_grid;
    double cell_size; /* m */
    int64_t steps;
    bool awaits_outline;    /* a fill of the outline waits for the first visitor */
    bool has_dye, has_heat; /* false while the field is zero everywhere, and then it costs nothing */

    cl_mem velocity; /* m/s, on faces */
    cl_mem heat;     /* K above ambient */
    cl_mem pressure; /* as the m/s that its difference across a cell gives in a step */
    cl_mem dye;
    cl_mem fuel, burnt; /* NULL until there is fuel; the second holds what burnt in the last step */
    cl_mem open;        /* the share of each face that no obstacle covers; NULL while there is none */
    /* Three planes for any phase to use. Velocity, and colour on the same grid, trade places with it. */
    cl_mem spare, spare_dye; /* the second is NULL unless colour is finer */
    cl_mem level, room;      /* of a liquid: see src/sim/levelset */
    cl_mem rows, window;
    size_t window_bytes;
    cl_mem reversed, reversed_dye, links[4]; /* made when first needed */
    bool links_are_fresh[4];
    Mapping mapping;
    PressureSolver solver;
} Smoke;

/* A brush drawn along a line in one step. Places and velocity are in the domain, in SI units. */
typedef struct {
    double from[3], to[3], radius, seconds;
    double sight[3]; /* a unit vector. It pushes all the fluid along this line, and colours only round itself */
    float velocity[3], heat, fuel;
    float dye[2][3], streaks; /* the colours of the right edge and the left */
    bool pushes, colours;
} SmokeStroke;

/* Refuses a grid that the device cannot hold, before it allocates anything. The shapes, and their
 * scene, are the owner's. */
Smoke *smoke_create(const Shapes *shapes, Error *error);
void smoke_destroy(Smoke *smoke);

/* Moves the fluid onto the grids that the scene has by now. A refusal leaves it as it was. */
bool smoke_regrid(Smoke *smoke, Error *error);

/* serialize.c. Writes or reads all that later steps depend on. The shapes come first. */
void smoke_serialize(Smoke *smoke, Archive *archive);

/* Back to the scene's starting state. */
void smoke_reset(Smoke *smoke);

/* A step is these two. Strokes and other pushes from outside go between them. Nothing waits for the device. */
void smoke_begin_step(Smoke *smoke);
void smoke_end_step(Smoke *smoke);
void smoke_stroke(Smoke *smoke, const SmokeStroke *stroke);

/* Waits for the device. In m/s; NaN if the fluid has blown up. */
double smoke_max_speed(Smoke *smoke);

static inline Program *smoke_program(const Smoke *smoke, const char *path)
{
    return program_get(smoke->compute, path, smoke->dimensions);
}

/* The size in metres of the cells of `grid`, which covers the domain. */
Triple smoke_cell_size(const Smoke *smoke, Grid grid);

/* How many cells `other` has for each of `grid`, along each axis. */
Triple grid_ratio(Grid other, Grid grid);
