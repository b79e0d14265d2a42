/* Water with a free surface: a lattice Boltzmann solver on sparse tiles, in 2D or 3D. */
#pragma once

#include "core/base/field.h"
#include "kernels/sim/lbm/brush.h"
#include "sim/lbm/amr_plan.h"
#include "sim/lbm/movers.h"
#include "sim/lbm/spray.h"
#include "sim/shapes/shapes.h"

enum { TILE_UPDATE_INTERVAL = 8, MAX_VISITOR_BRUSHES = 256, MAX_FILLS = MAX_PARTS + 1 };

/* What the last survey found, in lattice units. */
typedef struct {
    double speed;                      /* NaN if the water has stopped being finite */
    int liquid_low[3], liquid_high[3]; /* the box round all liquid cells; empty if there are none */
} Survey;

typedef struct {
    void (*run)(void *context, Water *water);
    void *context;
} WaterHook;

struct Water {
    Compute *compute;
    const Scene *scene; /* the owner's; live parameters are read from it at each step */
    const Shapes *shapes;
    int dimensions, cells[3];
    double cell_size;       /* m */
    double time_step, time; /* s; the step changes at surveys */
    double least_time_step;
    int64_t steps, liquid_updates;
    double mass_entered, mass_left; /* kg, in 2D for a metre of depth; up to the last survey */
    bool at_budget;                 /* the last survey wanted more memory than it may have */
    Survey survey;

    Numbers first_gravity; /* it says which way water falls out of the world, however gravity is tilted later */
    bool awaits_outline;   /* fills of the outline are poured when a visitor is first seen */
    int64_t regrid_step;   /* that follows the last change of grid, or -1 */

    Tiles tiles;
    TileMap wanted;
    Plan plan;
    int fine_cells[MAX_CONTROLS][2][3]; /* boxes that others need on the finest level: low, and beyond */
    cl_mem fills, window;
    int down_before; /* see Physics */
    size_t window_bytes;
    WaterBrush visitors[MAX_VISITOR_BRUSHES]; /* pushes and additions that act in the next step, in SI units */
    int visitor_count;
    double visitor_speed;     /* m/s, the greatest since the last survey */
    WaterHook between_passes; /* may be left without a function */
    Movers movers;
    Spray spray;
};

/* The shapes, and their scene, are the owner's. */
Water *water_create(const Shapes *shapes, Error *error);

/* Moves the water onto the grid that the scene has by now, and keeps its time, its step count and its tallies. A
 * refusal leaves it as it was. */
bool water_regrid(Water *water, Error *error);

void water_destroy(Water *water);
bool water_reset(Water *water, Error *error);

/* serialize.c. Writes or reads all that later steps depend on. The shapes come first. */
void water_serialize(Water *water, Archive *archive);

/* A step's two passes. The first does not look at the obstacles, so bodies may move while the device works on it. The
 * device runs dry only in a step with a survey. */
bool water_begin_step(Water *water, Error *error);
bool water_end_step(Water *water, Error *error);

/* Those that the first pass of a step reads round a tile, as in share.h. */
uint32_t water_streamed_planes(Water *water, int level);

/* Acts in the next step. It may lie anywhere. */
void water_brush(Water *water, WaterBrush brush);

static inline Program *water_program(const Water *water, const char *path)
{
    return program_get(water->compute, path, water->dimensions);
}

/* m/s for each cell in a step. */
static inline double water_speed_unit(const Water *water)
{
    return water->cell_size / water->time_step;
}
