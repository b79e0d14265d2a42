/* Each new cell takes what it overlaps of the old ones. Within an old cell the liquid lies against the fuller
 * neighbours, and its values vary linearly, so a level surface and the hydrostatic pressure under it are remapped
 * exactly. */
#include "sim/lbm/resample.h"

#include <stdlib.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"

enum { UNKNOWN = 1 << 30 };

static const float trace_fill = 1e-4F;  /* a fill within this of 0 or 1 is rounded to it */
static const float least_known = 0.05F; /* if less of a new cell was open before, its neighbours are a better guide */

/* The reconstruction within a wet cell. Its liquid is a weighted mixture of slabs, one normal to each axis. */
typedef struct {
    float slabs[3];  /* the weights, negative for a slab at the low side; all 0 for evenly spread liquid */
    float centre[3]; /* of the liquid, in cells from the cell's low corner */
    float slopes[3][CELL_VALUES];
} Reconstruction;

typedef struct {
    HostCells *from, *to;
    Reconstruction *insides;
    int *known_from; /* for each new cell, the round of extrapolation that gave it values; 0 if the old grid did */
    int dimensions;
    double spans[3];  /* a new cell's sides, in old cells */
    double deepening; /* the factor by which the liquid's depth changes, in a stretched domain */
} Resampling;

/* Integrals over a new cell, with volumes in old cells. */
typedef struct {
    float open, volume, values[CELL_VALUES];
    float head; /* the integral over the open part of the hydrostatic δρ from there to the new cell's centre */
} Gathered;

static void find_slabs(Resampling *job, int index)
{
    const float fill = job->from->at[index].fill;
    Reconstruction *inside = &job->insides[index];
    float total = 0;
    for (int axis = 0; axis < job->dimensions && fill < 1; axis++) {
        const HostCell *low = host_cells_beside(job->from, index, 2 * axis),
                       *high = host_cells_beside(job->from, index, 2 * axis + 1);
        /* A solid that gravity presses the liquid against counts as a full neighbour. */
        const float pull = job->from->gravity[axis];
        const float rise = (high ? high->fill : pull > 0 ? 1 : fill) - (low ? low->fill : pull < 0 ? 1 : fill);
        inside->slabs[axis] = rise * fabsf(rise);
        total += rise * rise;
    }
    for (int axis = 0; axis < 3; axis++) {
        inside->slabs[axis] = total > 1e-12F ? inside->slabs[axis] / total : 0;
        inside->centre[axis] = 0.5F + 0.5F * inside->slabs[axis] * (1 - fill);
    }
}

/* The monotonised central (MC) slope limiter (van Leer 1977). */
static float limited_slope(float low, float high)
{
    if (low * high <= 0) return 0;
    const float mean = (low + high) / 2, most = 2 * (fabsf(low) < fabsf(high) ? low : high);
    return fabsf(mean) < fabsf(most) ? mean : most;
}

static void find_slopes(Resampling *job, int index, int axis)
{
    const HostCell *host_cell = &job->from->at[index];
    Reconstruction *inside = &job->insides[index];
    float sides[2][CELL_VALUES] = {0};
    int wet_sides = 0;
    for (int side = 0; side < 2; side++) {
        const HostCell *other = host_cells_beside(job->from, index, 2 * axis + side);
        if (!other || other->fill <= 0) continue;
        const float distance =
            (side ? 1.0F : -1.0F) + job->insides[other - job->from->at].centre[axis] - inside->centre[axis];
        const float inverse_distance = fabsf(distance) < 0.5F ? (side ? 2.0F : -2.0F) : 1 / distance;
        for (int k = 0; k < CELL_VALUES; k++)
            sides[side][k] = (other->values[k] - host_cell->values[k]) * inverse_distance;
        wet_sides++;
    }
    for (int k = 0; k < CELL_VALUES; k++) inside->slopes[axis][k] = limited_slope(sides[0][k], sides[1][k]);
    /* The pressure's gradient goes on to the floor and to the surface, so it is one-sided there. */
    if (wet_sides == 1) inside->slopes[axis][VALUE_DELTA_RHO] = sides[0][VALUE_DELTA_RHO] + sides[1][VALUE_DELTA_RHO];
}

/* `middle` is the piece's centre, from the old cell's low corner. */
static void add_piece(Gathered *sum, const HostCell *host_cell, const Reconstruction *inside, float volume,
                      const float middle[3])
{
    sum->volume += volume;
    for (int k = 0; k < CELL_VALUES; k++) {
        float value = host_cell->values[k];
        for (int axis = 0; axis < 3; axis++) value += inside->slopes[axis][k] * (middle[axis] - inside->centre[axis]);
        sum->values[k] += volume * value;
    }
}

/* Adds the liquid between `low` and `high`, which count from the old cell's low corner. */
static void add_overlap(Gathered *sum, const HostCell *host_cell, const Reconstruction *inside, const float low[3],
                        const float high[3])
{
    const float volume = (high[0] - low[0]) * (high[1] - low[1]) * (high[2] - low[2]);
    float middle[3] = {(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, (low[2] + high[2]) / 2};
    if (inside->slabs[0] == 0 && inside->slabs[1] == 0 && inside->slabs[2] == 0) {
        add_piece(sum, host_cell, inside, volume * host_cell->fill, middle);
        return;
    }
    for (int axis = 0; axis < 3; axis++) {
        const float weight = inside->slabs[axis], whole_middle = middle[axis];
        const float start = weight > 0 ? fmaxf(low[axis], 1 - host_cell->fill) : low[axis];
        const float end = weight < 0 ? fminf(high[axis], host_cell->fill) : high[axis];
        if (weight == 0 || end <= start) continue;
        middle[axis] = (start + end) / 2;
        add_piece(sum, host_cell, inside, fabsf(weight) * volume * (end - start) / (high[axis] - low[axis]), middle);
        middle[axis] = whole_middle;
    }
}

/* The new cell runs from `start` to `end`, in old cells. */
static void add_old_cell(Resampling *job, Gathered *sum, const int cell[3], const double start[3], const double end[3])
{
    const Bounds *bounds = &job->from->lbm->tiles.bounds;
    const int index = host_cells_find(job->from, cell);
    if (index >= 0 && !job->from->at[index].is_open) return;
    float low[3], high[3], volume = 1, head = 0;
    for (int axis = 0; axis < 3; axis++) {
        if (cell[axis] < bounds->low[axis] || cell[axis] >= bounds->high[axis]) return;
        const float from = (float)(start[axis] - cell[axis]), to = (float)(end[axis] - cell[axis]);
        low[axis] = from > 0 ? from : 0;
        high[axis] = to < 1 ? to : 1;
        volume *= high[axis] - low[axis];
        head += 1.5F * job->from->gravity[axis] * (from + to - low[axis] - high[axis]);
    }
    sum->open += volume;
    sum->head += volume * head;
    if (index >= 0 && job->from->at[index].fill > 0 && volume > 0)
        add_overlap(sum, &job->from->at[index], &job->insides[index], low, high);
}

static Gathered gather(Resampling *job, int index)
{
    int position[3], first[3], cell[3];
    double start[3], end[3];
    host_cells_coordinates(job->to, index, position);
    for (int axis = 0; axis < 3; axis++) {
        const double span = axis < job->dimensions ? job->spans[axis] : 1;
        start[axis] = position[axis] * span;
        end[axis] = start[axis] + span;
        first[axis] = (int)start[axis] - (start[axis] < (int)start[axis]);
    }
    Gathered sum = {0};
    for (cell[2] = first[2]; cell[2] < end[2]; cell[2]++)
        for (cell[1] = first[1]; cell[1] < end[1]; cell[1]++)
            for (cell[0] = first[0]; cell[0] < end[0]; cell[0]++) add_old_cell(job, &sum, cell, start, end);
    return sum;
}

static float tidy_fill(float fill)
{
    return fill < trace_fill ? 0 : fill > 1 - trace_fill ? 1 : fill;
}

static void take_overlaps(Resampling *job)
{
    const float whole = (float)(pow(job->spans[0], job->dimensions) * (job->spans[1] / job->spans[0]));
    const float faster = (float)(lbm_speed_unit(job->from->lbm) / lbm_speed_unit(job->to->lbm));
    for (int index = 0; index < job->to->count; index++) {
        HostCell *host_cell = &job->to->at[index];
        if (!host_cell->is_open) continue;
        const Gathered sum = gather(job, index);
        if (sum.open < least_known * whole) job->known_from[index] = UNKNOWN;
        if (job->known_from[index] || (host_cell->fill = tidy_fill(sum.volume / sum.open)) == 0) continue;
        float *values = host_cell->values;
        for (int k = 0; k < CELL_VALUES; k++) values[k] = sum.values[k] / sum.volume;
        values[VALUE_DELTA_RHO] =
            (values[VALUE_DELTA_RHO] + sum.head / sum.open) * faster * faster * (float)job->deepening;
        for (int k = 0; k < 3; k++) {
            values[VALUE_VELOCITY + k] *= faster;
            values[VALUE_DYE + k] = fmaxf(values[VALUE_DYE + k], 0);
        }
    }
}

/* Extrapolates into a cell that was solid, as for liquid at rest: neighbours at the same height count the most. */
static void extrapolate(Resampling *job, int index, int round)
{
    const float *gravity = job->to->gravity;
    const float squares = gravity[0] * gravity[0] + gravity[1] * gravity[1] + gravity[2] * gravity[2] + 1e-30F;
    Gathered sum = {0};
    for (int face = 0; face < 2 * job->dimensions; face++) {
        const HostCell *other = host_cells_beside(job->to, index, face);
        if (!other || job->known_from[other - job->to->at] >= round) continue;
        const float pull = gravity[face / 2], weight = 1.001F - pull * pull / squares;
        sum.open += weight;
        sum.volume += weight * other->fill;
        sum.head += weight * other->fill * 3 * (face % 2 ? -pull : pull);
        for (int k = 0; k < CELL_VALUES; k++) sum.values[k] += weight * other->fill * other->values[k];
    }
    if (sum.open == 0) return;
    job->known_from[index] = round;
    HostCell *host_cell = &job->to->at[index];
    host_cell->fill = tidy_fill(sum.volume / sum.open);
    sum.values[VALUE_DELTA_RHO] += sum.head;
    for (int k = 0; k < CELL_VALUES && host_cell->fill > 0; k++) host_cell->values[k] = sum.values[k] / sum.volume;
}

static void resample(Resampling *job)
{
    for (int index = 0; index < job->from->count; index++)
        if (job->from->at[index].fill > 0) find_slabs(job, index);
    for (int index = 0; index < job->from->count; index++)
        for (int axis = 0; axis < job->dimensions && job->from->at[index].fill > 0; axis++)
            find_slopes(job, index, axis);
    take_overlaps(job);
    /* A solid's surface moves by up to two old cells. */
    for (int round = 1; round <= 1 + 2 / fmin(job->spans[0], job->spans[1]); round++)
        for (int index = 0; index < job->to->count; index++)
            if (job->known_from[index] == UNKNOWN) extrapolate(job, index, round);
}

bool resample_liquid(HostCells *to, HostCells *from, Error *error)
{
    ASSERT(to->lbm->dimensions == from->lbm->dimensions);
    double stretch[3];
    lbm_is_stretched(from->lbm, stretch);
    const double span = to->lbm->cell_size / from->lbm->cell_size;
    Resampling job = {from,
                      to,
                      calloc((size_t)from->count + 1, sizeof *job.insides),
                      calloc((size_t)to->count + 1, sizeof *job.known_from),
                      to->lbm->dimensions,
                      {span / stretch[0], span / stretch[1], span},
                      stretch[fabsf(from->gravity[1]) >= fabsf(from->gravity[0])]};
    const bool good = job.insides && job.known_from;
    if (good) resample(&job);
    free(job.insides);
    free(job.known_from);
    return good || OUT_OF_MEMORY(error);
}
