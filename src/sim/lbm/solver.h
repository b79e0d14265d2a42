/* The state of the lattice Boltzmann solver, which all of its parts share. lbm.h has its functions. */
#pragma once

#include "core/base/field.h"
#include "core/compute/readback.h"
#include "core/scene/screen_shape.h"
#include "kernels/sim/lbm/brush.h"
#include "sim/fluid_outputs.h"
#include "sim/lbm/air_state.h"
#include "sim/lbm/amr_plan.h"
#include "sim/lbm/boundary_state.h"
#include "sim/lbm/source_state.h"
#include "sim/shapes/shapes.h"
#include "sim/spray/spray.h"

enum { TILE_UPDATE_INTERVAL = 8 /* steps */, MAX_FILLS = MAX_PARTS + 1 };

/* Steps from a measurement on the device until the host acts on it; and until it acts on the next one. */
enum { REPORT_LAG = 4, REPORT_HORIZON = REPORT_LAG + TILE_UPDATE_INTERVAL };

/* What the last tile update was told of the flow, in lattice units. */
typedef struct {
    double speed;                      /* the greatest; NaN if the simulation has blown up */
    double depth;                      /* cells along gravity, by the pressure */
    int liquid_low[3], liquid_high[3]; /* the box round all liquid cells; empty if there are none */
    bool has_airborne;                 /* some cell may have to become spray */
} FlowSummary;

/* What the solver's owner asks for beyond the scene's [water] section. All zeros asks for nothing. */
typedef struct {
    double base_depth;    /* m: a layer at rest that covers the floor at the start, as one more fill */
    bool is_single_level; /* no AMR, whatever `water.levels` says */
} LbmOptions;

typedef struct LbmSolver LbmSolver;

typedef struct {
    void (*run)(void *context, LbmSolver *lbm);
    void *context;
} LbmHook;

struct LbmSolver {
    Compute *compute;
    const Scene *scene; /* the owner's; live parameters are read from it at each step */
    const Shapes *shapes;
    LbmOptions options;
    int dimensions, cells[3];
    double cell_size;       /* m */
    double time_step, time; /* s; the step changes only in tile updates */
    double least_time_step;
    int64_t steps, liquid_updates, clamped;
    double mass_entered, mass_left; /* kg, in 2D for a metre of depth; before the tiles' tallies began */
    bool at_budget;                 /* the last tile update needed more memory than it may have */
    FlowSummary summary;

    Numbers first_gravity; /* fixes the sides that have a fall limit, however gravity is tilted later */
    bool awaits_outline;   /* fills in the shape of the outline are poured when a visitor is first seen */
    int64_t regrid_step;   /* the first step after the last change of grid, or -1 */

    Tiles tiles;
    TileMap requested; /* the tiles that should exist: see tile_requests.h */
    AmrPlan plan;
    int fine_cells[MAX_CONTROLS][2][3]; /* each control's box on the finest level: low, and exclusive high */
    cl_mem fills, window;               /* the initial fills, and the result of lbm_read_block */
    int down_before;                    /* see LbmParameters */
    size_t window_bytes;
    LbmBrush *brushes; /* queued for the next step, in SI units */
    int brush_count, brush_room;
    double brush_speed;     /* m/s, the greatest of a queued brush since the last tile update */
    LbmHook between_passes; /* the owner's boundary condition; `run` may be NULL */
    MovingBoundaries boundaries;
    Sources sources;
    Air air;
    Spray spray;
    ScratchBuffer tile_table, spray_plans; /* of an exchange with the spray */
};

static inline Program *lbm_program(const LbmSolver *lbm, const char *path)
{
    return program_get(lbm->compute, path, lbm->dimensions);
}

/* Returns the m/s of one cell in a step. */
static inline double lbm_speed_unit(const LbmSolver *lbm)
{
    return lbm->cell_size / lbm->time_step;
}

/* During a change of grid: whether the scene's domain has other proportions by now, and its sides over the solver's. */
static inline bool lbm_is_stretched(const LbmSolver *lbm, double stretch[3])
{
    return scene_is_stretched(lbm->scene, lbm->cells, lbm->cell_size, stretch);
}

/* Returns the kg of one cell of liquid on the finest level. */
static inline double lbm_cell_mass(const LbmSolver *lbm)
{
    return lbm->scene->water.density * pow(lbm->cell_size, lbm->dimensions);
}

/* Returns a δρ that the liquid's weight cannot cause, so that liquid which stays above it must be sealed in. */
static inline double lbm_sealed_delta_rho(const LbmSolver *lbm)
{
    double head = 0;
    for (int axis = 0; axis < lbm->dimensions; axis++)
        head += fabs(lbm->scene->domain.gravity.at[axis]) *
                fmax((double)lbm->summary.liquid_high[axis] - lbm->summary.liquid_low[axis], 0);
    return 0.015 + 3 * head * lbm->time_step * lbm->time_step / lbm->cell_size;
}
