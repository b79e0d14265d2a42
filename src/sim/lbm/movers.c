#include "sim/lbm/movers.h"

#include <string.h>

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "kernels/sim/lbm/moving_boundary.h"
#include "sim/lbm/setting.h"
#include "sim/lbm/tile_update.h"
#include "sim/shapes/probe.h"

enum { MARGIN = 3 }; /* cells */

/* An account swings as whole layers of cells are covered and freed. Paid back quickly, that would be heard. */
static const double refund_steps = 256, most_refund = 0.02;
static const double longest_wait = 0.4; /* cells that its walls may lag */

static double cell_mass(const Water *water)
{
    return water->scene->water.density * pow(water->cell_size, water->dimensions);
}

static double size_in_cells(const Water *water, const Shape *shape)
{
    return (glm_vec3_norm((float *)shape->half_sides) + shape->radius) / water->cell_size + 1;
}

static void enclose(const Water *water, const Shape *shape, MovingBoundary *boundary)
{
    Shape box = {0};
    memcpy(box.centre, shape->centre, sizeof box.centre);
    shape_reach(shape, box.half_sides);
    int low[3], high[3];
    if (!setting_cells_of(water->scene, &water->tiles.bounds, box, MARGIN, low, high)) return;
    for (int axis = 0; axis < 3; axis++) {
        /* Beyond an open wall, cells are solid too. */
        boundary->low[axis] = min_int(boundary->low[axis], low[axis] - 1);
        boundary->high[axis] = max_int(boundary->high[axis], high[axis] + 1);
    }
}

static MovingBoundary mover_of(const Water *water, int index)
{
    const Account *account = &water->movers.accounts[index];
    const Shape *shape = &water->shapes->obstacles[index];
    const double refund = account->held / cell_mass(water) / refund_steps / fmax(account->wet_cells, 1);
    MovingBoundary boundary = {*shape,
                   index,
                   {INT32_MAX, INT32_MAX, INT32_MAX},
                   {INT32_MIN, INT32_MIN, INT32_MIN},
                   .claims_cells = !account->is_marked,
                   .steps_since_update = account->steps_since_update,
                   .measures_force = part_floats(&water->scene->obstacles.at[index]),
                   .inverse_speed_unit = (float)(1 / water_speed_unit(water)),
                   .inverse_size = (float)(1 / size_in_cells(water, shape)),
                   .gap_pressure = (float)account->gap_pressure,
                   .refund = account->wet_cells > 0 ? (float)clamp(refund, -most_refund, most_refund) : 0};
    enclose(water, shape, &boundary);
    enclose(water, &account->before, &boundary);
    return boundary;
}

/* Finding the cells that it covers costs the most, and a slow obstacle covers few in a step. */
static bool stays_in_place(const Water *water, int index)
{
    const Account *account = &water->movers.accounts[index];
    const Shape *shape = &water->shapes->obstacles[index];
    const double stride = water->shapes->movements[index].fastest * water->time_step / water->cell_size;
    const double shift = glm_vec3_distance((float *)shape->centre, (float *)account->before.centre) / water->cell_size;
    return account->is_marked && !part_floats(&water->scene->obstacles.at[index]) &&
           water->steps % TILE_UPDATE_INTERVAL != 0 && stride * (account->steps_since_update + 1) < longest_wait &&
           shift < 1;
}

static size_t bytes_of_sums(const Water *water)
{
    return (size_t)water->scene->obstacles.count * sizeof(int[BOUNDARY_SUMS][2]);
}

void movers_move(Water *water, int stamp)
{
    Movers *movers = &water->movers;
    readback_drop(&movers->next_sums);
    bool any_weighs = false;
    for (int i = 0; i < water->scene->obstacles.count; i++) {
        Account *account = &movers->accounts[i];
        account->steps_since_update = stays_in_place(water, i) ? account->steps_since_update + 1 : 0;
        if (water->shapes->obstacles[i].has_moved) {
            compute_stage(water->compute, "movers");
            if (!movers->sums) movers->sums = compute_buffer(water->compute, bytes_of_sums(water));
            const MovingBoundary boundary = mover_of(water, i);
            TILES_LAUNCH(&water->tiles, water_program(water, "kernels/sim/lbm/moving_boundary.cl"), "move_obstacle",
                         setting_ground(water), water->shapes->store, boundary, movers->sums, stamp);
            account->is_marked = true;
            any_weighs |= boundary.measures_force;
        }
        if (!account->steps_since_update) account->before = water->shapes->obstacles[i];
    }
    movers->steps += movers->sums != NULL;
    if (any_weighs) readback_order(&movers->next_sums, water->compute, movers->sums, bytes_of_sums(water));
}

/* Of all ranks. `ordered` may be NULL. */
static void read_sums(const Water *water, Readback *ordered, int all[][BOUNDARY_SUMS][2])
{
    const size_t bytes = bytes_of_sums(water);
    memset(all, 0, bytes);
    if (!ordered || !readback_take(ordered, water->compute, all))
        compute_read(water->compute, water->movers.sums, 0, bytes, all);
    communicator_merge(water->tiles.communicator, all, bytes, MERGE_SUMS);
}

static double sum_of(int (*sums)[2], int which)
{
    return sums[which][0] + sums[which][1] / (double)TALLY_UNIT;
}

void movers_collect(Water *water)
{
    Movers *movers = &water->movers;
    if (!movers->steps) return;
    int all[MAX_OBSTACLES][BOUNDARY_SUMS][2];
    read_sums(water, &movers->next_sums, all);
    const double newtons = cell_mass(water) * water_speed_unit(water) / water->time_step;
    for (int i = 0; i < water->scene->obstacles.count; i++) {
        Account *account = &movers->accounts[i];
        account->held += sum_of(all[i], SUM_MASS_BALANCE) * cell_mass(water);
        account->wet_cells = sum_of(all[i], SUM_WET_CELLS) / movers->steps;
        const double gap_pressure = sum_of(all[i], SUM_RIM + 1) / fmax(sum_of(all[i], SUM_RIM), 1);
        const double cell_deep =
            vector_length(water->scene->domain.gravity.at) * water->time_step / water_speed_unit(water);
        account->gap_pressure = part_floats(&water->scene->obstacles.at[i]) && gap_pressure > cell_deep ? gap_pressure : 0;
        const double arm = size_in_cells(water, &account->before) * water->cell_size;
        for (int k = 0; k < 6; k++)
            (k < 3 ? account->force : account->moment)[k % 3] =
                newtons * (k < 3 ? 1 : arm) * (sum_of(all[i], SUM_FORCE + k) + gap_pressure * sum_of(all[i], SUM_CONTACT_AREA + k));
    }
    compute_clear(water->compute, movers->sums);
    movers->steps = 0;
}

double movers_held(const Water *water)
{
    const Movers *movers = &water->movers;
    int all[MAX_OBSTACLES][BOUNDARY_SUMS][2];
    if (movers->steps) read_sums(water, NULL, all);
    double held = 0;
    for (int i = 0; i < water->scene->obstacles.count; i++)
        held += movers->accounts[i].held + (movers->steps ? sum_of(all[i], SUM_MASS_BALANCE) * cell_mass(water) : 0);
    return held;
}

void movers_release(Water *water)
{
    readback_drop(&water->movers.next_sums);
    compute_release(water->compute, &water->movers.sums);
}

void movers_forget(Water *water)
{
    movers_release(water);
    water->movers = (Movers){0};
    for (int i = 0; i < water->scene->obstacles.count; i++)
        water->movers.accounts[i].before = water->shapes->obstacles[i];
}
