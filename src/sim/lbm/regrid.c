/* Moves the liquid to another grid. The new state is built beside the old one on the host, so no kernel is compiled. */
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "sim/lbm/amr.h"
#include "sim/lbm/fields.h"
#include "sim/lbm/moving_boundaries.h"
#include "sim/lbm/parameters.h"
#include "sim/lbm/resample.h"
#include "sim/lbm/tile_allocation.h"
#include "sim/lbm/tile_update.h"
#include "sim/lbm/time_step.h"

enum { MAX_CORRECTIONS = 16 };

static const double close_enough = 1e-8; /* the relative error in mass at which the correction stops */

/* Copies the solver to the new grid, with no tiles yet. The time step scales with the cell, which keeps the physical
 * speed of sound, and so each cell's density. */
static void open_on_new_grid(LbmSolver *next, const LbmSolver *lbm)
{
    const Scene *scene = lbm->scene;
    *next = *lbm;
    next->cell_size = scene_cell_size(scene);
    scene_cells(scene, scene->domain.cells, next->cells);
    next->time_step = fmin(lbm->time_step * next->cell_size / lbm->cell_size, time_step_limit(scene, 0, 0));
    next->least_time_step = fmin(lbm->least_time_step, next->time_step);
    next->summary.speed *= lbm_speed_unit(lbm) / lbm_speed_unit(next);
    next->regrid_step = lbm->steps;
    next->down_before = -1;
    next->requested = (TileMap){0};
    tiles_open(&next->tiles, lbm->compute, lbm->dimensions, lbm_bounds(scene, &lbm->first_gravity), lbm->tiles.layout,
               lbm_level_count(lbm), lbm->tiles.pool.budget_bytes);
}

/* Gives the box round a tile's wet cells, with a margin of one cell. Returns false if the tile is dry. */
static bool enclose_liquid(const HostCells *host_cells, int tile, Shape *box)
{
    int low[3], high[3], wet = 0;
    for (int index = tile * TILE_HOST_CELLS; index < (tile + 1) * TILE_HOST_CELLS; index++) {
        if (host_cells->at[index].fill <= 0) continue;
        int cell[3];
        host_cells_coordinates(host_cells, index, cell);
        for (int axis = 0; axis < 3; axis++) {
            low[axis] = wet ? min_int(low[axis], cell[axis]) : cell[axis];
            high[axis] = wet ? max_int(high[axis], cell[axis]) : cell[axis];
        }
        wet++;
    }
    *box = (Shape){0};
    double stretch[3];
    lbm_is_stretched(host_cells->lbm, stretch);
    for (int axis = 0; axis < 3 && wet; axis++) {
        const double half_cell = stretch[axis] * host_cells->lbm->cell_size / 2;
        box->centre[axis] = (float)((low[axis] + high[axis] + 1) * half_cell);
        box->half_sides[axis] = (float)((high[axis] - low[axis] + 3) * half_cell);
    }
    return wet > 0;
}

static bool make_room(LbmSolver *next, const HostCells *old, Error *error)
{
    const int tile_count = old->lbm->tiles.count;
    Shape *boxes = malloc(((size_t)tile_count + 1) * sizeof *boxes);
    if (!boxes) return OUT_OF_MEMORY(error);
    int count = 0;
    for (int tile = 0; tile < tile_count; tile++) count += enclose_liquid(old, tile, &boxes[count]);
    const bool good = tile_update_make_room(next, boxes, count, error);
    free(boxes);
    return good;
}

/* Returns the mass in cells of liquid. */
static double mass_of(const HostCells *host_cells)
{
    double mass = 0;
    for (const HostCell *host_cell = host_cells->at; host_cell < host_cells->at + host_cells->count; host_cell++)
        mass += host_cell->fill * (1.0 + host_cell->values[VALUE_DELTA_RHO]);
    return mass;
}

/* Whether the surface moves through this cell as it rises or falls. If it rises into a dry cell, that cell takes its
 * neighbour's velocity and dye. */
static bool is_swept(HostCells *host_cells, int index, bool rises)
{
    HostCell *host_cell = &host_cells->at[index];
    const float last = rises ? 1 : 0;
    if (!host_cell->is_open || host_cell->fill == last) return false;
    if (host_cell->fill != 1 - last) return true;
    for (int face = 0; face < 2 * host_cells->lbm->dimensions; face++) {
        const HostCell *other = host_cells_beside(host_cells, index, face);
        if (!other || other->fill != last) continue;
        if (rises) memcpy(host_cell->values, other->values, sizeof host_cell->values);
        if (rises) host_cell->values[VALUE_DELTA_RHO] = 0;
        return true;
    }
    return false;
}

/* Adds the hydrostatic pressure of `depth` more cells of liquid. Liquid in free fall has no pressure, and gets none. */
static void add_weight(HostCells *host_cells, float depth)
{
    const float *gravity = host_cells->gravity, head = 3 * hypotf(hypotf(gravity[0], gravity[1]), gravity[2]);
    for (HostCell *host_cell = host_cells->at; host_cell < host_cells->at + host_cells->count && head > 0;
         host_cell++) {
        float *delta_rho = &host_cell->values[VALUE_DELTA_RHO];
        if (host_cell->fill == 1 && *delta_rho > 0.4F * head) *delta_rho += depth * head;
    }
}

/* Raises or lowers the whole surface evenly until the mass is `target`. This is needed because the grids differ in
 * the room that solids leave, and because excess mass is not resampled. `moved` has room for an index of each cell. */
static void correct_mass(HostCells *host_cells, double target, int *moved)
{
    for (int round = 0, count = 0, rose = -1; round < MAX_CORRECTIONS; round++) {
        const double lacking = target - mass_of(host_cells);
        if (fabs(lacking) <= close_enough * target) return;
        if (rose != (lacking > 0)) {
            count = 0;
            for (int index = 0; index < host_cells->count; index++)
                if (is_swept(host_cells, index, lacking > 0)) moved[count++] = index;
        }
        if (count == 0) return;
        double risen = 0;
        for (int i = 0; i < count; i++) {
            float *fill = &host_cells->at[moved[i]].fill;
            risen -= *fill;
            risen += *fill = (float)clamp(*fill + lacking / count, 0, 1);
        }
        add_weight(host_cells, (float)(risen / count));
        rose = fabs(risen) > 0.9 * fabs(lacking) ? lacking > 0 : -1; /* -1: cells ran full or dry, so list them anew */
    }
}

/* Restores the total mass. What the new grid has no room for, as in a full tank, counts as outflow. */
static bool conserve_totals(LbmSolver *next, HostCells *host_cells, LbmTotals totals, Error *error)
{
    const double cell_mass = lbm_cell_mass(next);
    int *moved = malloc(((size_t)host_cells->count + 1) * sizeof *moved);
    if (!moved) return OUT_OF_MEMORY(error);
    totals.mass -= totals.mass_flying;
    correct_mass(host_cells, totals.mass / cell_mass, moved);
    free(moved);
    const double gained = mass_of(host_cells) * cell_mass - totals.mass;
    next->mass_entered = totals.mass_entered + fmax(gained, 0);
    next->mass_left = totals.mass_left - spray_mass_left(&next->spray) + fmax(-gained, 0);
    next->liquid_updates = totals.liquid_updates;
    next->clamped = totals.clamped;
    return true;
}

bool lbm_regrid(LbmSolver *lbm, Error *error)
{
    if (lbm->tiles.communicator) return REFUSE(error, "water that ranks share cannot change its grid");
    if (!amr_flatten(lbm, error)) return false;
    LbmTotals totals = lbm_totals(lbm);
    if (!compute_check(lbm->compute, error)) return false;
    if (isnan(totals.max_speed)) return FAIL(error, "the water has stopped being finite (NaN), and keeps its grid");

    /* A stretched domain stays as full as it was. Its accounts grow with it, so `water.keep_level` holds that level. */
    double stretch[3];
    if (lbm_is_stretched(lbm, stretch)) {
        double *const masses[] = {&totals.mass, &totals.mass_entered, &totals.mass_left};
        for (int i = 0; i < COUNT_OF(masses); i++) *masses[i] *= stretch[0] * stretch[1];
    }

    LbmSolver next;
    open_on_new_grid(&next, lbm);
    HostCells from = {0}, to = {0};
    const bool good = host_cells_read(&from, lbm, error) && make_room(&next, &from, error) &&
                      host_cells_read(&to, &next, error) && resample_liquid(&to, &from, error) &&
                      conserve_totals(&next, &to, totals, error) && host_cells_write(&to, error);
    host_cells_free(&from);
    host_cells_free(&to);
    LbmSolver *spare = good ? lbm : &next;
    tiles_close(&spare->tiles);
    tile_map_free(&spare->requested);
    if (good) *lbm = next;
    if (good) moving_boundaries_reset(lbm);
    return good;
}
