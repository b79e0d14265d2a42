/* A staggered marker-and-cell (MAC) grid in 2D or 3D (Harlow and Welch 1965): velocity on the cells' faces, pressure
 * and dye at their centres. The smoke and level-set solvers each hold one, add fields of their own, and build their
 * step from the phases in this folder. Nothing waits for the device unless it says so. */
#pragma once

#include "core/compute/grid.h"
#include "kernels/sim/grid/faces.h"
#include "sim/grid/poisson.h"
#include "sim/shapes/shapes.h"

/* What a field holds, which decides its grid, its channels and its boundary conditions. */
typedef enum {
    QUANTITY_VELOCITY,
    QUANTITY_TEMPERATURE, /* a scalar that walls and obstacles may hold at a value */
    QUANTITY_FUEL,        /* a scalar that leaves through open walls */
    QUANTITY_DYE,
    QUANTITY_NEUMANN /* a scalar with no gradient across any wall, such as a level set */
} Quantity;

/* Which displacements advect_backtrace has left in the multigrid's first planes. Checkpoints store these numbers. */
typedef enum { TRACED_NOTHING, TRACED_FIRST_ORDER, TRACED_SECOND_ORDER } TracedPath;

enum { TEMPERATURE_STENCIL = 3, STENCIL_COUNT }; /* the first three are the velocity's */

/* All that differs between the solvers on this grid. */
typedef struct {
    const char *unity_build; /* a program that includes kernels/sim/grid/common.cl */
    int multigrid_planes;    /* on each level, as that program lays them out */
    int own_planes;          /* that the solver allocates, for the check of the device's memory */
    int paint_margin;        /* cells by which a source's values reach beyond its shape */
} MacGridOptions;

typedef struct {
    Compute *compute;
    const Scene *scene; /* the owner's; live parameters are read from it at each step */
    const Shapes *shapes;
    MacGridOptions options;
    Program *kernels; /* the unity build */
    int dimensions;
    Grid grid, dye_grid; /* the second may be finer */
    double cell_size;    /* m */
    int64_t steps;
    bool awaits_outline; /* fills in the shape of the camera's outline wait for the first visitor */
    bool has_dye;        /* false while the dye is zero everywhere, and then it costs nothing */
    bool dye_is_grey;    /* its three channels are known to be equal */

    cl_mem velocity; /* m/s, on faces */
    cl_mem pressure; /* p Δt / (ρ h), in m/s */
    cl_mem dye;
    PoissonSolver poisson;

    cl_mem apertures;         /* packed as in faces.h; NULL while there is no obstacle */
    cl_mem anchors;           /* as in anchors.h; it exists when the apertures do */
    bool anchors_changed;     /* in this step, so the fields still belong to the earlier ones */
    int64_t obstacle_changes; /* the count in `shapes` that the apertures belong to */
    float speed_limit;        /* as in Solids; infinite until an obstacle moves */

    /* Three planes that any phase may overwrite. The velocity, and dye on the same grid, trade places with them. */
    cl_mem scratch, dye_scratch; /* the second is NULL unless the dye's grid is finer */
    cl_mem row_speeds;
    TracedPath traced;

    /* These are allocated when first needed. */
    cl_mem reversed, reversed_dye;  /* MacCormack's reverse step */
    cl_mem stencils[STENCIL_COUNT]; /* of diffusion */
    bool stencil_is_fresh[STENCIL_COUNT];
    cl_mem block; /* see mac_grid_read_block */
    size_t block_bytes;
} MacGrid;

/* Refuses a grid that the device cannot hold, before it allocates anything. The shapes and their scene must outlive
 * the grid. */
bool mac_grid_init(MacGrid *mac, const Shapes *shapes, MacGridOptions options, Error *error);
void mac_grid_release(MacGrid *mac);

/* Zeroes the fields and the clock, and forgets the obstacles. */
void mac_grid_clear(MacGrid *mac);

/* Finds the apertures again if the obstacles have changed, and then returns true. */
bool mac_grid_place_obstacles(MacGrid *mac);
Solids mac_grid_solids(const MacGrid *mac);
/* Finds the anchors alone. With `is_first`, it forgets the earlier ones. */
void mac_grid_find_anchors(MacGrid *mac, bool is_first);
/* The kernels that only a scene with obstacles needs. */
Program *mac_grid_solids_program(const MacGrid *mac);

/* The size in metres of the cells of `grid`, which covers the domain. */
Triple mac_grid_cell_size(const MacGrid *mac, Grid grid);

/* How many cells `other` has for each cell of `grid`, along each axis. */
Triple grid_ratio(Grid other, Grid grid);

static inline Program *mac_grid_program(const MacGrid *mac, const char *path)
{
    return program_get(mac->compute, path, mac->dimensions);
}

static inline double mac_grid_time_step(const MacGrid *mac)
{
    return mac->scene->smoke.time_step;
}

static inline double mac_grid_time(const MacGrid *mac)
{
    return (double)mac->steps * mac_grid_time_step(mac);
}

/* Δt / h: times a speed in m/s, this is the CFL number. */
static inline float mac_grid_cells_per_speed(const MacGrid *mac)
{
    return (float)(mac_grid_time_step(mac) / mac->cell_size);
}

static inline Grid mac_grid_layout(const MacGrid *mac, Quantity quantity)
{
    return quantity == QUANTITY_DYE ? mac->dye_grid : mac->grid;
}

static inline int mac_grid_channels(const MacGrid *mac, Quantity quantity)
{
    return quantity == QUANTITY_VELOCITY ? mac->dimensions : quantity == QUANTITY_DYE ? 3 : 1;
}

static inline cl_mem *mac_grid_scratch(MacGrid *mac, Quantity quantity)
{
    return quantity == QUANTITY_DYE && mac->dye_scratch ? &mac->dye_scratch : &mac->scratch;
}
