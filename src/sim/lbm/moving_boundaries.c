#include "sim/lbm/moving_boundaries.h"

#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/compute/merge.h"
#include "kernels/sim/lbm/moving_boundary.h"
#include "sim/lbm/parameters.h"
#include "sim/shapes/probe.h"

enum { MARGIN = 3 }; /* cells */

/* A mass balance swings as whole layers of cells are covered and uncovered. It is returned over many steps, since a
 * quick return would send out pressure waves. The second number limits the mass for one cell in one step. */
static const double refund_steps = 256, most_refund = 0.02;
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
    if (!lbm_cells_of_shape(lbm->scene, &lbm->tiles.bounds, box, MARGIN, low, high)) return;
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
    const double refund = state->mass_balance / lbm_cell_mass(lbm) / refund_steps / fmax(state->wet_cells, 1);
    MovingBoundary boundary = {*shape,
                               index,
                               {INT32_MAX, INT32_MAX, INT32_MAX},
                               {INT32_MIN, INT32_MIN, INT32_MIN},
                               .claims_cells = !state->is_marked,
                               .steps_since_update = state->steps_since_update,
                               .measures_force = part_floats(&lbm->scene->obstacles.at[index]),
                               .inverse_speed_unit = (float)(1 / lbm_speed_unit(lbm)),
                               .inverse_size = (float)(1 / size_in_cells(lbm, shape)),
                               .gap_pressure = (float)state->gap_pressure,
                               .refund = state->wet_cells > 0 ? (float)clamp(refund, -most_refund, most_refund) : 0};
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

void moving_boundaries_move(LbmSolver *lbm, int stamp)
{
    ASSERT(lbm->scene->obstacles.count <= MAX_OBSTACLES);
    MovingBoundaries *boundaries = &lbm->boundaries;
    readback_cancel(&boundaries->next_sums);
    bool any_needs_force = false;
    for (int i = 0; i < lbm->scene->obstacles.count; i++) {
        BoundaryState *state = &boundaries->states[i];
        state->steps_since_update = may_skip_update(lbm, i) ? state->steps_since_update + 1 : 0;
        if (lbm->shapes->obstacles[i].has_moved) {
            compute_stage(lbm->compute, "movers");
            if (!boundaries->sums) boundaries->sums = compute_buffer(lbm->compute, bytes_of_sums(lbm));
            const MovingBoundary boundary = boundary_of(lbm, i);
            TILES_LAUNCH(&lbm->tiles, lbm_program(lbm, "kernels/sim/lbm/moving_boundary.cl"), "move_obstacle",
                         lbm_domain(lbm), lbm->shapes->store, boundary, boundaries->sums, stamp);
            state->is_marked = true;
            any_needs_force |= boundary.measures_force;
        }
        if (!state->steps_since_update) state->before = lbm->shapes->obstacles[i];
    }
    boundaries->steps += boundaries->sums != NULL;
    if (any_needs_force) readback_start(&boundaries->next_sums, lbm->compute, boundaries->sums, bytes_of_sums(lbm));
}

/* Reads the sums, added over all ranks. `ordered` is a readback that may be under way, or NULL. */
static void read_sums(const LbmSolver *lbm, Readback *ordered, int all[][BOUNDARY_SUMS][2])
{
    const size_t bytes = bytes_of_sums(lbm);
    memset(all, 0, bytes);
    if (!ordered || !readback_finish(ordered, lbm->compute, all))
        compute_read(lbm->compute, lbm->boundaries.sums, 0, bytes, all);
    communicator_merge(lbm->tiles.communicator, all, bytes, MERGE_SUMS);
}

static double sum_of(int (*sums)[2], int which)
{
    return sums[which][0] + sums[which][1] / (double)TALLY_UNIT;
}

void moving_boundaries_collect(LbmSolver *lbm)
{
    MovingBoundaries *boundaries = &lbm->boundaries;
    if (!boundaries->steps) return;
    int all[MAX_OBSTACLES][BOUNDARY_SUMS][2];
    read_sums(lbm, &boundaries->next_sums, all);
    const double newtons = lbm_cell_mass(lbm) * lbm_speed_unit(lbm) / lbm->time_step;
    for (int i = 0; i < lbm->scene->obstacles.count; i++) {
        BoundaryState *state = &boundaries->states[i];
        state->mass_balance += sum_of(all[i], SUM_MASS_BALANCE) * lbm_cell_mass(lbm);
        state->wet_cells = sum_of(all[i], SUM_WET_CELLS) / boundaries->steps;
        /* The mean pressure round a contact counts as the gap's only if it exceeds that of one cell's depth. */
        const double gap_pressure = sum_of(all[i], SUM_RIM + 1) / fmax(sum_of(all[i], SUM_RIM), 1);
        const double cell_deep = vector_length(lbm->scene->domain.gravity.at) * lbm->time_step / lbm_speed_unit(lbm);
        state->gap_pressure = part_floats(&lbm->scene->obstacles.at[i]) && gap_pressure > cell_deep ? gap_pressure : 0;
        const double arm = size_in_cells(lbm, &state->before) * lbm->cell_size;
        for (int k = 0; k < 6; k++)
            (k < 3 ? state->force : state->torque)[k % 3] =
                newtons * (k < 3 ? 1 : arm) *
                (sum_of(all[i], SUM_FORCE + k) + gap_pressure * sum_of(all[i], SUM_CONTACT_AREA + k));
    }
    compute_clear(lbm->compute, boundaries->sums);
    boundaries->steps = 0;
}

double moving_boundaries_mass(const LbmSolver *lbm)
{
    const MovingBoundaries *boundaries = &lbm->boundaries;
    int all[MAX_OBSTACLES][BOUNDARY_SUMS][2];
    if (boundaries->steps) read_sums(lbm, NULL, all);
    double mass_balance = 0;
    for (int i = 0; i < lbm->scene->obstacles.count; i++)
        mass_balance += boundaries->states[i].mass_balance +
                        (boundaries->steps ? sum_of(all[i], SUM_MASS_BALANCE) * lbm_cell_mass(lbm) : 0);
    return mass_balance;
}

void moving_boundaries_release(LbmSolver *lbm)
{
    readback_cancel(&lbm->boundaries.next_sums);
    compute_release(lbm->compute, &lbm->boundaries.sums);
}

void moving_boundaries_reset(LbmSolver *lbm)
{
    moving_boundaries_release(lbm);
    lbm->boundaries = (MovingBoundaries){0};
    for (int i = 0; i < lbm->scene->obstacles.count; i++) lbm->boundaries.states[i].before = lbm->shapes->obstacles[i];
}

void moving_boundaries_serialize(LbmSolver *lbm, Archive *archive)
{
    MovingBoundaries *boundaries = &lbm->boundaries;
    const int count = lbm->scene->obstacles.count;
    const size_t bytes = (size_t)count * sizeof(int[BOUNDARY_SUMS][2]);
    readback_cancel(&boundaries->next_sums);
    /* From here on, the root rank holds the sums of all ranks. */
    if (boundaries->sums && !archive_reads(archive))
        merge_buffer(lbm->tiles.communicator, lbm->compute, boundaries->sums, bytes, MERGE_SUMS);
    compute_serialize(lbm->compute, archive, "mover_sums", &boundaries->sums, bytes);
    if (boundaries->sums && !communicator_is_root(lbm->tiles.communicator))
        compute_clear(lbm->compute, boundaries->sums);
    SERIALIZE(archive, "steps", boundaries->steps);
    archive_require(archive,
                    boundaries->steps >= 0 && boundaries->steps < 1 << 20 && (boundaries->sums || !boundaries->steps),
                    "mover_sums");
    for (BoundaryState *state = boundaries->states; state < boundaries->states + count; state++) {
        archive_serialize_flag(archive, "is_marked", &state->is_marked);
        SERIALIZE(archive, "steps_in_place", state->steps_since_update);
        SERIALIZE(archive, "held", state->mass_balance);
        SERIALIZE(archive, "wet_cells", state->wet_cells);
        SERIALIZE(archive, "seeping", state->gap_pressure);
        SERIALIZE(archive, "force", state->force);
        SERIALIZE(archive, "moment", state->torque);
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
