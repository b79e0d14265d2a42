#include "sim/lbm/moving_boundaries.h"

#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/compute/merge.h"
#include "kernels/sim/lbm/moving_boundary.h"
#include "sim/lbm/parameters.h"
#include "sim/shapes/probe.h"

/* The sums are read in this step of each interval between tile updates, and taken up in the first step of the next. */
enum { READ_STEP = TILE_UPDATE_INTERVAL / 2 };

static const double longest_lag = 0.4; /* cells by which the solid cells may lag behind the shape */

static double size_in_cells(const LbmSolver *lbm, const Shape *shape)
{
    return (glm_vec3_norm((float *)shape->half_sides) + shape->radius) / lbm->cell_size + 1;
}

static void enclose(const LbmSolver *lbm, const Shape *shape, MovingBoundary *boundary)
{
    Shape box = {0};
    memcpy(box.centre, shape->centre, sizeof box.centre);
    shape_half_extents(shape, box.half_sides);
    int low[3], high[3];
    if (!lbm_cells_of_shape(lbm->scene, &lbm->tiles.bounds, box, BOUNDARY_MARGIN, low, high)) return;
    for (int axis = 0; axis < 3; axis++) {
        /* Beyond an open wall, cells are solid too. */
        boundary->low[axis] = min_int(boundary->low[axis], low[axis] - 1);
        boundary->high[axis] = max_int(boundary->high[axis], high[axis] + 1);
    }
}

static MovingBoundary boundary_of(const LbmSolver *lbm, int index)
{
    const BoundaryState *state = &lbm->boundaries.states[index];
    const Shape *shape = &lbm->shapes->obstacles[index];
    MovingBoundary boundary = {*shape,
                               index,
                               {INT32_MAX, INT32_MAX, INT32_MAX},
                               {INT32_MIN, INT32_MIN, INT32_MIN},
                               .claims_cells = !state->is_marked,
                               .steps_since_update = state->steps_since_update,
                               .measures_force = part_floats(&lbm->scene->obstacles.at[index]),
                               .inverse_speed_unit = (float)(1 / lbm_speed_unit(lbm)),
                               .inverse_size = (float)(1 / size_in_cells(lbm, shape)),
                               .wet_cells = (float)state->wet_cells};
    mass_balance_instruct(lbm, &boundary);
    enclose(lbm, shape, &boundary);
    enclose(lbm, &state->before, &boundary);
    return boundary;
}

/* Whether the obstacle can skip covering and uncovering cells in this step. Finding those cells is the costly part,
 * and a slow obstacle covers few in a step. */
static bool may_skip_update(const LbmSolver *lbm, int index)
{
    const BoundaryState *state = &lbm->boundaries.states[index];
    const Shape *shape = &lbm->shapes->obstacles[index];
    const double stride = lbm->shapes->obstacle_motions[index].max_speed * lbm->time_step / lbm->cell_size;
    const double shift = glm_vec3_distance((float *)shape->centre, (float *)state->before.centre) / lbm->cell_size;
    return state->is_marked && !part_floats(&lbm->scene->obstacles.at[index]) &&
           lbm->steps % TILE_UPDATE_INTERVAL != 0 && stride * (state->steps_since_update + 1) < longest_lag &&
           shift < 1;
}

static size_t bytes_of_sums(const LbmSolver *lbm)
{
    return (size_t)lbm->scene->obstacles.count * sizeof(int[BOUNDARY_SUMS][2]);
}

static double sum_of(int (*sums)[2], int which)
{
    return sums[which][0] + sums[which][1] / (double)TALLY_UNIT;
}

/* Ends the read that is under way, if any. Nothing acts on its sums yet, so this may come at any time. */
static void finish_read(LbmSolver *lbm)
{
    MovingBoundaries *boundaries = &lbm->boundaries;
    int all[MAX_OBSTACLES][BOUNDARY_SUMS][2];
    if (!readback_is_pending(&boundaries->read)) return;
    if (!readback_finish(&boundaries->read, lbm->compute, all)) memset(all, 0, bytes_of_sums(lbm));
    communicator_merge(lbm->tiles.communicator, all, bytes_of_sums(lbm), MERGE_SUMS);
    for (int i = 0; i < lbm->scene->obstacles.count; i++) {
        boundaries->states[i].late_mass = sum_of(all[i], SUM_MASS_BALANCE);
        boundaries->states[i].late_wet_cells = sum_of(all[i], SUM_WET_CELLS);
    }
}

static void update_balances(LbmSolver *lbm)
{
    MovingBoundaries *boundaries = &lbm->boundaries;
    if (lbm->steps % TILE_UPDATE_INTERVAL == READ_STEP && boundaries->steps && !boundaries->late_steps) {
        readback_start(&boundaries->read, lbm->compute, boundaries->sums, bytes_of_sums(lbm));
        compute_clear(lbm->compute, boundaries->sums);
        mass_balance_audit(lbm);
        boundaries->late_steps = boundaries->steps;
        boundaries->steps = 0;
    }
    if (lbm->steps % TILE_UPDATE_INTERVAL != 0 || !boundaries->late_steps) return;
    finish_read(lbm);
    for (BoundaryState *state = boundaries->states; state < boundaries->states + lbm->scene->obstacles.count; state++) {
        state->mass_balance += state->late_mass * lbm_cell_mass(lbm);
        state->wet_cells = state->late_wet_cells / boundaries->late_steps;
        state->late_mass = state->late_wet_cells = 0;
    }
    mass_balance_settle(lbm);
    boundaries->late_steps = 0;
}

void moving_boundaries_share_forces(LbmSolver *lbm)
{
    MovingBoundaries *boundaries = &lbm->boundaries;
    if (!boundaries->sums) boundaries->sums = compute_buffer(lbm->compute, bytes_of_sums(lbm));
    if (!boundaries->floating)
        boundaries->floating =
            compute_buffer(lbm->compute, (size_t)lbm->scene->obstacles.count * sizeof(FloatingBoundary));
    merge_buffer(lbm->tiles.communicator, lbm->compute, boundaries->sums, bytes_of_sums(lbm), MERGE_SUMS);
}

void moving_boundaries_move(LbmSolver *lbm, int stamp)
{
    ASSERT(lbm->scene->obstacles.count <= MAX_OBSTACLES);
    MovingBoundaries *boundaries = &lbm->boundaries;
    update_balances(lbm);
    for (int i = 0; i < lbm->scene->obstacles.count; i++) {
        BoundaryState *state = &boundaries->states[i];
        state->steps_since_update = may_skip_update(lbm, i) ? state->steps_since_update + 1 : 0;
        if (lbm->shapes->obstacles[i].has_moved) {
            compute_stage(lbm->compute, "movers");
            if (!boundaries->sums) boundaries->sums = compute_buffer(lbm->compute, bytes_of_sums(lbm));
            const MovingBoundary boundary = boundary_of(lbm, i);
            ASSERT(!boundary.measures_force || boundaries->floating || lbm->compute->failure.status);
            TILES_LAUNCH(&lbm->tiles, lbm_program(lbm, "kernels/sim/lbm/moving_boundary.cl"), "move_obstacle",
                         lbm_domain(lbm), lbm->shapes->store, boundary, boundaries->floating, boundaries->sums, stamp);
            state->is_marked = true;
        }
        if (!state->steps_since_update) state->before = lbm->shapes->obstacles[i];
    }
    boundaries->steps += boundaries->sums != NULL;
    boundaries->time_step = lbm->time_step;
}

BalanceParts moving_boundaries_mass(LbmSolver *lbm)
{
    const MovingBoundaries *boundaries = &lbm->boundaries;
    int all[MAX_OBSTACLES][BOUNDARY_SUMS][2];
    finish_read(lbm);
    memset(all, 0, bytes_of_sums(lbm));
    if (boundaries->steps) {
        compute_read(lbm->compute, boundaries->sums, 0, bytes_of_sums(lbm), all);
        communicator_merge(lbm->tiles.communicator, all, bytes_of_sums(lbm), MERGE_SUMS);
    }
    double pending[MAX_OBSTACLES];
    for (int i = 0; i < lbm->scene->obstacles.count; i++)
        pending[i] = boundaries->states[i].late_mass + sum_of(all[i], SUM_MASS_BALANCE);
    return mass_balance_parts(lbm, pending);
}

void moving_boundaries_release(LbmSolver *lbm)
{
    readback_cancel(&lbm->boundaries.read);
    mass_balance_release(lbm);
    compute_release(lbm->compute, &lbm->boundaries.sums);
    compute_release(lbm->compute, &lbm->boundaries.floating);
}

void moving_boundaries_reset(LbmSolver *lbm)
{
    moving_boundaries_release(lbm);
    lbm->boundaries = (MovingBoundaries){.time_step = lbm->time_step};
    for (int i = 0; i < lbm->scene->obstacles.count; i++) lbm->boundaries.states[i].before = lbm->shapes->obstacles[i];
}

/* Up to version 3 an obstacle has 16 sums. The first eight are today's, but for the scale of the forces. */
static void read_older_sums(LbmSolver *lbm, Archive *archive)
{
    enum { OLDER_SUMS = 16 };
    const int count = lbm->scene->obstacles.count;
    int older[MAX_OBSTACLES][OLDER_SUMS][2] = {0}, all[MAX_OBSTACLES][BOUNDARY_SUMS][2] = {0};
    bool exists = false;
    archive_serialize_flag(archive, "mover_sums", &exists);
    if (!exists || !archive_require(archive, count > 0, "mover_sums")) return;
    archive_serialize(archive, "mover_sums", older, (size_t)count * sizeof older[0]);
    for (int i = 0; i < count; i++) {
        memcpy(all[i], older[i], SUM_FORCE * sizeof all[i][0]);
        for (int k = SUM_FORCE; k < SUM_STILL_FORCE; k++)
            all[i][k][0] = (int)clamp(round(PRESSURE_SCALE * sum_of(older[i], k)), -1e9, 1e9);
    }
    lbm->boundaries.sums = compute_buffer(lbm->compute, bytes_of_sums(lbm));
    compute_write(lbm->compute, lbm->boundaries.sums, 0, bytes_of_sums(lbm), all);
}

void moving_boundaries_serialize(LbmSolver *lbm, Archive *archive)
{
    MovingBoundaries *boundaries = &lbm->boundaries;
    const int count = lbm->scene->obstacles.count;
    const size_t bytes = (size_t)count * sizeof(int[BOUNDARY_SUMS][2]);
    const bool reads_late = archive_version(archive) >= 3;
    if (archive_reads(archive)) moving_boundaries_reset(lbm);
    finish_read(lbm);
    /* From here on, the root rank holds the sums of all ranks. */
    if (boundaries->sums && !archive_reads(archive))
        merge_buffer(lbm->tiles.communicator, lbm->compute, boundaries->sums, bytes, MERGE_SUMS);
    if (archive_version(archive) < 4)
        read_older_sums(lbm, archive);
    else
        compute_serialize(lbm->compute, archive, "mover_sums", &boundaries->sums, bytes);
    if (boundaries->sums && !communicator_is_root(lbm->tiles.communicator))
        compute_clear(lbm->compute, boundaries->sums);
    SERIALIZE(archive, "steps", boundaries->steps);
    if (reads_late) SERIALIZE(archive, "late_steps", boundaries->late_steps);
    archive_require(archive, boundaries->late_steps >= 0, "late_steps");
    archive_require(archive,
                    boundaries->steps >= 0 && boundaries->steps < 1 << 20 && (boundaries->sums || !boundaries->steps),
                    "mover_sums");
    for (BoundaryState *state = boundaries->states; state < boundaries->states + count; state++) {
        archive_serialize_flag(archive, "is_marked", &state->is_marked);
        SERIALIZE(archive, "steps_in_place", state->steps_since_update);
        SERIALIZE(archive, "held", state->mass_balance);
        SERIALIZE(archive, "wet_cells", state->wet_cells);
        if (reads_late) {
            SERIALIZE(archive, "late_mass", state->late_mass);
            SERIALIZE(archive, "late_wet_cells", state->late_wet_cells);
        } else
            archive_skip_through(archive, "moment");
        SERIALIZE(archive, "before.centre", state->before.centre);
        SERIALIZE(archive, "before.half_sides", state->before.half_sides);
        SERIALIZE(archive, "before.radius", state->before.radius);
        SERIALIZE(archive, "before.growth", state->before.growth);
        SERIALIZE(archive, "before.axle", state->before.axle);
        SERIALIZE(archive, "before.angle", state->before.angle);
        SERIALIZE(archive, "before.sine", state->before.sine);
        SERIALIZE(archive, "before.versine", state->before.versine);
        archive_require(archive, state->steps_since_update >= 0 && state->steps_since_update <= TILE_UPDATE_INTERVAL,
                        "steps_in_place");
    }
}
