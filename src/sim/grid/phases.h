/* The phases of a step on the grid. */
#pragma once

#include "kernels/sim/grid/boundary.h"
#include "kernels/sim/grid/faces.h"
#include "sim/grid/smoke.h"

typedef enum { QUANTITY_VELOCITY, QUANTITY_HEAT, QUANTITY_FUEL, QUANTITY_DYE, QUANTITY_PLAIN } Quantity;

static inline cl_mem *smoke_spare_for(Smoke *smoke, Quantity quantity)
{
    return quantity == QUANTITY_DYE && smoke->spare_dye ? &smoke->spare_dye : &smoke->spare;
}

static inline Program *smoke_kernels(const Smoke *smoke)
{
    return smoke_program(smoke, smoke->level ? "kernels/sim/levelset/unity.cl" : "kernels/sim/smoke/unity.cl");
}

static inline Solids smoke_solids(const Smoke *smoke)
{
    return (Solids){smoke->open ? smoke->shapes->obstacle_count : 0, smoke->shapes->any_moves, smoke->fastest,
                    smoke_cell_size(smoke, smoke->grid)};
}

/* smoke.c. Takes in the obstacles if they have changed. */
void smoke_place_obstacles(Smoke *smoke);
/* Drag, and buoyancy or a liquid's weight. */
void smoke_add_forces(Smoke *smoke);

/* walls.c. QUANTITY_PLAIN is one plane on the velocity's grid that walls only mirror. */
BoundaryConditions walls_rules(const Smoke *smoke, Quantity quantity);
Reach walls_reach(const Smoke *smoke, Quantity quantity, int channel);
void walls_apply(const Smoke *smoke, Quantity quantity, cl_mem field);
/* Bit w is set if wall w is open. */
int walls_open(const Scene *scene);

/* advect.c. Each needs its field's ghosts, and leaves them stale. A map that is still right is not traced again. */
void advect_trace(Smoke *smoke, Advection scheme);
void advect_velocity(Smoke *smoke);
void advect_plane(Smoke *smoke, Quantity quantity, cl_mem field, double fade_rate);
void advect_dye(Smoke *smoke);

/* diffuse.c */
void diffuse_velocity(Smoke *smoke);
void diffuse_heat(Smoke *smoke);

/* fire.c. The last two are for a fluid that has fuel. */
void fire_provide(Smoke *smoke);
void fire_put_out(Smoke *smoke);
void fire_burn(Smoke *smoke);
void fire_add_soot(Smoke *smoke);

/* paint.c */
void paint_fills(Smoke *smoke, bool of_outline);
void paint_sources(Smoke *smoke, Quantity quantity);
/* Sets the values inside a shape, with the part's edge and flicker. */
void paint_shape(Smoke *smoke, Quantity quantity, const Part *part, Shape shape, const float values[3]);
/* A box that reaches a wall goes on beyond it by `margin`, or the cells at the wall would count as its edge. */
Shape shape_through_walls(const Smoke *smoke, Shape shape, float margin);

/* pressure.c */
double pressure_planes(const Scene *scene);
void pressure_create(Smoke *smoke);
void pressure_destroy(Smoke *smoke);
/* Weighs the faces of all levels anew; or only the coarser ones, once the caller has weighed the finest. */
void pressure_weigh(Smoke *smoke);
void pressure_weigh_coarser(Smoke *smoke);
/* Adds up the parts that the last kernel left; see finish_sum in sums.cl. */
void pressure_collect(Smoke *smoke, int slot, float keep, float scale);
/* The most that is remembered. */
float pressure_limit(const Smoke *smoke);
/* Pushes the velocity by half of the last step's pressure. */
void pressure_push_half(Smoke *smoke);
/* Leaves the pressure that would remove the divergence in the last plane of `spare`. */
void pressure_solve(Smoke *smoke, int cycles);
/* Removes divergence and fills the velocity's ghosts. With `remember`, what it took adds to the pressure. */
void pressure_project(Smoke *smoke, int cycles, bool remember);
