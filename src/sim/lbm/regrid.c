/* Moves the water to another grid. The new water is built beside the old, on the host, so no kernel is compiled. */
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "sim/lbm/fields.h"
#include "sim/lbm/levels.h"
#include "sim/lbm/resample.h"
#include "sim/lbm/setting.h"
#include "sim/lbm/tile_update.h"
#include "sim/lbm/time_step.h"

enum { MOST_LEVELLINGS = 16 };

static const double close_enough = 1e-8; /* of the mass */

/* With no tiles yet. The step changes as the cell does, which keeps the speed of sound, and so each cell's density. */
static void open_on_new_grid(Water *next, const Water *water)
{
    const Scene *scene = water->scene;
    *next = *water;
    next->cell_size = scene_cell_size(scene);
    scene_cells(scene, scene->domain.cells, next->cells);
    next->time_step = fmin(water->time_step * next->cell_size / water->cell_size, pace_longest_step(scene, 0, 0));
    next->least_time_step = fmin(water->least_time_step, next->time_step);
    next->survey.speed *= water_speed_unit(water) / water_speed_unit(next);
    next->regrid_step = water->steps;
    next->down_before = -1;
    next->wanted = (TileMap){0};
    tiles_open(&next->tiles, water->compute, water->dimensions, setting_bounds(scene, &water->first_gravity),
               water->tiles.layout, setting_levels(scene), water->tiles.pool.budget_bytes);
}

/* The box round a tile's water, and a cell more. False if it is dry. */
static bool enclose_water(const HostCells *host_cells, int tile, Shape *box)
{
    int low[3], high[3], wet = 0;
    for (int index = tile * TILE_HOST_CELLS; index < (tile + 1) * TILE_HOST_CELLS; index++) {
        if (host_cells->at[index].fill <= 0) continue;
        int cell[3];
        host_cells_place(host_cells, index, cell);
        for (int axis = 0; axis < 3; axis++) {
            low[axis] = wet ? min_int(low[axis], cell[axis]) : cell[axis];
            high[axis] = wet ? max_int(high[axis], cell[axis]) : cell[axis];
        }
        wet++;
    }
    *box = (Shape){0};
    const double half_cell = host_cells->water->cell_size / 2;
    for (int axis = 0; axis < 3 && wet; axis++) {
        box->centre[axis] = (float)((low[axis] + high[axis] + 1) * half_cell);
        box->half_sides[axis] = (float)((high[axis] - low[axis] + 3) * half_cell);
    }
    return wet > 0;
}

static bool make_room(Water *next, const HostCells *old, Error *error)
{
    const int tile_count = old->water->tiles.count;
    Shape *boxes = malloc(((size_t)tile_count + 1) * sizeof *boxes);
    if (!boxes) return OUT_OF_MEMORY(error);
    int count = 0;
    for (int tile = 0; tile < tile_count; tile++) count += enclose_water(old, tile, &boxes[count]);
    const bool good = survey_make_room(next, boxes, count, error);
    free(boxes);
    return good;
}

/* In cells of water. */
static double mass_of(const HostCells *host_cells)
{
    double mass = 0;
    for (const HostCell *host_cell = host_cells->at; host_cell < host_cells->at + host_cells->count; host_cell++)
        mass += host_cell->fill * (1.0 + host_cell->carried[CARRIED_COMPRESSION]);
    return mass;
}

/* Whether the surface moves through this cell as it rises or falls. A dry one takes on its neighbour's values. */
static bool is_in_the_way(HostCells *host_cells, int index, bool rises)
{
    HostCell *host_cell = &host_cells->at[index];
    const float last = rises ? 1 : 0;
    if (!host_cell->is_open || host_cell->fill == last) return false;
    if (host_cell->fill != 1 - last) return true;
    for (int face = 0; face < 2 * host_cells->water->dimensions; face++) {
        const HostCell *other = host_cells_beside(host_cells, index, face);
        if (!other || other->fill != last) continue;
        if (rises) memcpy(host_cell->carried, other->carried, sizeof host_cell->carried);
        if (rises) host_cell->carried[CARRIED_COMPRESSION] = 0;
        return true;
    }
    return false;
}

/* Water that rests bears the weight of what has been added above it. In free fall it has no pressure, and gets none. */
static void add_weight(HostCells *host_cells, float depth)
{
    const float *gravity = host_cells->gravity, head = 3 * hypotf(hypotf(gravity[0], gravity[1]), gravity[2]);
    for (HostCell *host_cell = host_cells->at; host_cell < host_cells->at + host_cells->count && head > 0;
         host_cell++) {
        float *compression = &host_cell->carried[CARRIED_COMPRESSION];
        if (host_cell->fill == 1 && *compression > 0.4F * head) *compression += depth * head;
    }
}

/* The grids differ in the room that walls and obstacles leave, and spare mass lies in no cell. So the whole surface
 * moves, everywhere by as much, until the mass is `wanted`. `moved` has room for an index of each parcel. */
static void level_to_mass(HostCells *host_cells, double wanted, int *moved)
{
    for (int round = 0, count = 0, rose = -1; round < MOST_LEVELLINGS; round++) {
        const double lacking = wanted - mass_of(host_cells);
        if (fabs(lacking) <= close_enough * wanted) return;
        if (rose != (lacking > 0)) {
            count = 0;
            for (int index = 0; index < host_cells->count; index++)
                if (is_in_the_way(host_cells, index, lacking > 0)) moved[count++] = index;
        }
        if (count == 0) return;
        double risen = 0;
        for (int i = 0; i < count; i++) {
            float *fill = &host_cells->at[moved[i]].fill;
            risen -= *fill;
            risen += *fill = (float)clamp(*fill + lacking / count, 0, 1);
        }
        add_weight(host_cells, (float)(risen / count));
        rose = fabs(risen) > 0.9 * fabs(lacking) ? lacking > 0 : -1; /* else cells have run full or dry: seek anew */
    }
}

/* What a grid has no room for, as in a full tank, counts as having left. */
static bool keep_totals(Water *next, HostCells *host_cells, WaterTotals totals, Error *error)
{
    const double cell_mass = next->scene->water.density * pow(next->cell_size, next->dimensions);
    int *moved = malloc(((size_t)host_cells->count + 1) * sizeof *moved);
    if (!moved) return OUT_OF_MEMORY(error);
    totals.mass -= totals.mass_flying;
    level_to_mass(host_cells, totals.mass / cell_mass, moved);
    free(moved);
    const double gained = mass_of(host_cells) * cell_mass - totals.mass;
    next->mass_entered = totals.mass_entered + fmax(gained, 0);
    next->mass_left = totals.mass_left + fmax(-gained, 0);
    next->liquid_updates = totals.liquid_updates;
    return true;
}

bool water_regrid(Water *water, Error *error)
{
    if (water->tiles.communicator) return REFUSE(error, "water that ranks share cannot change its grid");
    if (!levels_flatten(water, error)) return false;
    const WaterTotals totals = water_totals(water);
    if (!compute_check(water->compute, error)) return false;
    if (isnan(totals.max_speed)) return FAIL(error, "the water has stopped being finite (NaN), and keeps its grid");

    Water next;
    open_on_new_grid(&next, water);
    HostCells from = {0}, to = {0};
    const bool good = host_cells_read(&from, water, error) && make_room(&next, &from, error) &&
                      host_cells_read(&to, &next, error) && resample_water(&to, &from, error) &&
                      keep_totals(&next, &to, totals, error) && host_cells_write(&to, error);
    host_cells_free(&from);
    host_cells_free(&to);
    Water *spare = good ? water : &next;
    tiles_close(&spare->tiles);
    tile_map_free(&spare->wanted);
    if (good) *water = next;
    if (good) movers_forget(water);
    return good;
}
