/* Each new cell takes what it overlaps of the old ones. In an old cell the water lies against its fuller neighbours,
 * and what it carries varies linearly, so a level surface and the pressure under it come over exactly. */
#include "sim/lbm/resample.h"

#include <stdlib.h>

#include "core/base/numbers.h"

enum { UNKNOWN = 1 << 30 };

static const float trace_fill = 1e-4F;  /* less is none, and less than this short of full is full */
static const float least_known = 0.05F; /* of a new cell; where less was open before, its neighbours tell more */

/* The inside of a wet cell. Its water is a mixture of slabs, one across each axis. */
typedef struct {
    float slabs[3];  /* each one's share; negative if it lies at the low side. All 0 for water that is spread evenly */
    float centre[3]; /* of the water, in cells from the cell's low corner */
    float slopes[3][CARRIED];
} Inside;

typedef struct {
    HostCells *from, *to;
    Inside *insides;
    int *known_from; /* for each new parcel, the round of guessing that gave it values; 0 if the old grid did */
    int dimensions;
    double span; /* old cells along a new one */
} Resampling;

/* Sums over a new cell, in old cells. */
typedef struct {
    float open, volume, carried[CARRIED];
    float head; /* over the open part, the δρ that the new cell's centre has more of at rest */
} Gathered;

static void find_slabs(Resampling *job, int index)
{
    const float fill = job->from->at[index].fill;
    Inside *inside = &job->insides[index];
    float total = 0;
    for (int axis = 0; axis < job->dimensions && fill < 1; axis++) {
        const HostCell *low = host_cells_beside(job->from, index, 2 * axis),
                       *high = host_cells_beside(job->from, index, 2 * axis + 1);
        /* A solid that gravity presses the water against holds it as more water would. */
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

/* The mean of the two, unless that would make a new peak. */
static float limited_slope(float low, float high)
{
    if (low * high <= 0) return 0;
    const float mean = (low + high) / 2, most = 2 * (fabsf(low) < fabsf(high) ? low : high);
    return fabsf(mean) < fabsf(most) ? mean : most;
}

static void find_slopes(Resampling *job, int index, int axis)
{
    const HostCell *host_cell = &job->from->at[index];
    Inside *inside = &job->insides[index];
    float sides[2][CARRIED] = {0};
    int wet_sides = 0;
    for (int side = 0; side < 2; side++) {
        const HostCell *other = host_cells_beside(job->from, index, 2 * axis + side);
        if (!other || other->fill <= 0) continue;
        const float way =
            (side ? 1.0F : -1.0F) + job->insides[other - job->from->at].centre[axis] - inside->centre[axis];
        const float per_way = fabsf(way) < 0.5F ? (side ? 2.0F : -2.0F) : 1 / way;
        for (int k = 0; k < CARRIED; k++) sides[side][k] = (other->carried[k] - host_cell->carried[k]) * per_way;
        wet_sides++;
    }
    for (int k = 0; k < CARRIED; k++) inside->slopes[axis][k] = limited_slope(sides[0][k], sides[1][k]);
    /* Pressure goes on rising to the floor, and falling to the surface. */
    if (wet_sides == 1)
        inside->slopes[axis][CARRIED_COMPRESSION] = sides[0][CARRIED_COMPRESSION] + sides[1][CARRIED_COMPRESSION];
}

/* `middle` is that of the piece, from the old cell's low corner. */
static void add_piece(Gathered *sum, const HostCell *host_cell, const Inside *inside, float volume,
                      const float middle[3])
{
    sum->volume += volume;
    for (int k = 0; k < CARRIED; k++) {
        float value = host_cell->carried[k];
        for (int axis = 0; axis < 3; axis++) value += inside->slopes[axis][k] * (middle[axis] - inside->centre[axis]);
        sum->carried[k] += volume * value;
    }
}

/* Adds the water between `low` and `high`, which count from the old cell's low corner. */
static void add_overlap(Gathered *sum, const HostCell *host_cell, const Inside *inside, const float low[3],
                        const float high[3])
{
    const float volume = (high[0] - low[0]) * (high[1] - low[1]) * (high[2] - low[2]);
    float middle[3] = {(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, (low[2] + high[2]) / 2};
    if (inside->slabs[0] == 0 && inside->slabs[1] == 0 && inside->slabs[2] == 0) {
        add_piece(sum, host_cell, inside, volume * host_cell->fill, middle);
        return;
    }
    for (int axis = 0; axis < 3; axis++) {
        const float share = inside->slabs[axis], whole_middle = middle[axis];
        const float start = share > 0 ? fmaxf(low[axis], 1 - host_cell->fill) : low[axis];
        const float end = share < 0 ? fminf(high[axis], host_cell->fill) : high[axis];
        if (share == 0 || end <= start) continue;
        middle[axis] = (start + end) / 2;
        add_piece(sum, host_cell, inside, fabsf(share) * volume * (end - start) / (high[axis] - low[axis]), middle);
        middle[axis] = whole_middle;
    }
}

/* The new cell runs from `start` to `end`, in old cells. */
static void add_old_cell(Resampling *job, Gathered *sum, const int cell[3], const double start[3], const double end[3])
{
    const Bounds *bounds = &job->from->water->tiles.bounds;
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
    host_cells_place(job->to, index, position);
    for (int axis = 0; axis < 3; axis++) {
        const double span = axis < job->dimensions ? job->span : 1;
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
    const float whole = (float)pow(job->span, job->dimensions);
    const float faster = (float)(water_speed_unit(job->from->water) / water_speed_unit(job->to->water));
    for (int index = 0; index < job->to->count; index++) {
        HostCell *host_cell = &job->to->at[index];
        if (!host_cell->is_open) continue;
        const Gathered sum = gather(job, index);
        if (sum.open < least_known * whole) job->known_from[index] = UNKNOWN;
        if (job->known_from[index] || (host_cell->fill = tidy_fill(sum.volume / sum.open)) == 0) continue;
        float *carried = host_cell->carried;
        for (int k = 0; k < CARRIED; k++) carried[k] = sum.carried[k] / sum.volume;
        carried[CARRIED_COMPRESSION] = (carried[CARRIED_COMPRESSION] + sum.head / sum.open) * faster * faster;
        for (int k = 0; k < 3; k++) {
            carried[CARRIED_VELOCITY + k] *= faster;
            carried[CARRIED_DYE + k] = fmaxf(carried[CARRIED_DYE + k], 0);
        }
    }
}

/* Water runs on into what was solid, as it would at rest: neighbours on the same level count the most. */
static void guess_from_neighbours(Resampling *job, int index, int round)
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
        for (int k = 0; k < CARRIED; k++) sum.carried[k] += weight * other->fill * other->carried[k];
    }
    if (sum.open == 0) return;
    job->known_from[index] = round;
    HostCell *host_cell = &job->to->at[index];
    host_cell->fill = tidy_fill(sum.volume / sum.open);
    sum.carried[CARRIED_COMPRESSION] += sum.head;
    for (int k = 0; k < CARRIED && host_cell->fill > 0; k++) host_cell->carried[k] = sum.carried[k] / sum.volume;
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
    for (int round = 1; round <= 1 + 2 / job->span; round++)
        for (int index = 0; index < job->to->count; index++)
            if (job->known_from[index] == UNKNOWN) guess_from_neighbours(job, index, round);
}

bool resample_water(HostCells *to, HostCells *from, Error *error)
{
    Resampling job = {from,
                      to,
                      calloc((size_t)from->count + 1, sizeof *job.insides),
                      calloc((size_t)to->count + 1, sizeof *job.known_from),
                      to->water->dimensions,
                      to->water->cell_size / from->water->cell_size};
    const bool good = job.insides && job.known_from;
    if (good) resample(&job);
    free(job.insides);
    free(job.known_from);
    return good || OUT_OF_MEMORY(error);
}
