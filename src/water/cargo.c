#include "water/cargo.h"

#include <stdlib.h>
#include <unistd.h>

#include "base/clock.h"
#include "water/tiles.h"

enum { NAP_MICROSECONDS = 300 };

bool cargo_add(Cargo *cargo, int rank, int place, int rows, Error *error)
{
    if (cargo->count == cargo->room) {
        Shipment *grown = realloc(cargo->list, (size_t)(2 * cargo->room + 64) * sizeof *grown);
        if (!grown) return OUT_OF_MEMORY(error);
        cargo->list = grown;
        cargo->room = 2 * cargo->room + 64;
    }
    cargo->list[cargo->count] = (Shipment){place, rows, cargo->count, rank};
    cargo->count++;
    return true;
}

/* Until it is sealed, `rows_before` holds the order in which they came. */
static int by_rank(const void *first, const void *second)
{
    const Shipment *a = first, *b = second;
    return a->rank != b->rank ? a->rank - b->rank : a->rows_before - b->rows_before;
}

bool cargo_seal(Cargo *cargo, const Tiles *tiles, Error *error)
{
    compute_release(tiles->compute, &cargo->device_list);
    cargo->rows = 0;
    if (!cargo->count) return true;
    qsort(cargo->list, (size_t)cargo->count, sizeof *cargo->list, by_rank);
    for (Shipment *shipment = cargo->list; shipment < cargo->list + cargo->count; shipment++) {
        shipment->rows_before = cargo->rows;
        cargo->rows += __builtin_popcount((unsigned)shipment->rows);
    }
    const size_t bytes = (size_t)cargo->count * sizeof *cargo->list;
    cargo->device_list = compute_raw_buffer(tiles->compute, bytes);
    compute_write(tiles->compute, cargo->device_list, 0, bytes, cargo->list);
    return compute_check(tiles->compute, error);
}

void cargo_free(Cargo *cargo, Compute *compute)
{
    compute_release(compute, &cargo->device_list);
    compute_release(compute, &cargo->device_floats);
    free(cargo->list);
    free(cargo->floats);
    *cargo = (Cargo){0};
}

static size_t floats_before(const Cargo *cargo, int index, uint32_t planes)
{
    const size_t rows = (size_t)(index < cargo->count ? cargo->list[index].rows_before : cargo->rows);
    return SHIPPED_STAMPS * (size_t)index + rows * TILE_X * (size_t)__builtin_popcount(planes);
}

static bool make_room(Cargo *cargo, Compute *compute, uint32_t planes)
{
    const size_t count = floats_before(cargo, cargo->count, planes);
    if (count <= cargo->float_room) return count > 0;
    compute_release(compute, &cargo->device_floats);
    free(cargo->floats);
    cargo->float_room = count + count / 8;
    cargo->device_floats = compute_raw_buffer(compute, cargo->float_room * sizeof(float));
    if ((cargo->floats = malloc(cargo->float_room * sizeof(float)))) return true;
    cargo->float_room = 0;
    return compute_note(compute, CL_OUT_OF_HOST_MEMORY, "making room for a message");
}

static void ship(const Cargo *cargo, const Tiles *tiles, uint32_t planes, int unpacks)
{
    const Argument arguments[] = {
        ARGUMENTS(cargo->device_list, cargo->device_floats, planes, __builtin_popcount(planes), unpacks)};
    tiles_launch_items(tiles, cargo->count, program_get(tiles->compute, "kernels/water/ship.cl", tiles->dimensions),
                       "ship_rows", arguments, 5);
}

static void post(const Cargo *cargo, Team *team, uint32_t planes, bool sends)
{
    for (int first = 0, end = 0; first < cargo->count; first = end) {
        while (end < cargo->count && cargo->list[end].rank == cargo->list[first].rank) end++;
        const size_t start = floats_before(cargo, first, planes),
                     bytes = (floats_before(cargo, end, planes) - start) * sizeof(float);
        team->post(cargo->list[first].rank, sends, cargo->floats + start, bytes);
        if (sends) team->bytes_sent += (double)bytes;
    }
}

void cargo_send(Cargo *cargo, const Tiles *tiles, uint32_t planes)
{
    if (!make_room(cargo, tiles->compute, planes)) return;
    ship(cargo, tiles, planes, false);
    compute_read(tiles->compute, cargo->device_floats, 0, floats_before(cargo, cargo->count, planes) * sizeof(float),
                 cargo->floats);
    post(cargo, tiles->team, planes, true);
}

void cargo_expect(Cargo *cargo, const Tiles *tiles, uint32_t planes)
{
    if (make_room(cargo, tiles->compute, planes)) post(cargo, tiles->team, planes, false);
}

/* Messages move only while they are asked after. The device may share this core, so it naps while that works, and only
 * the time after that counts as waiting. */
static void await(Team *team, Compute *compute)
{
    cl_event mark = NULL;
    cl_int state = CL_QUEUED;
    if (clEnqueueMarkerWithWaitList(compute->queue, 0, NULL, &mark) != CL_SUCCESS) state = CL_COMPLETE;
    clFlush(compute->queue);
    bool is_quiet;
    while (!(is_quiet = team->is_quiet()) && state > CL_COMPLETE) {
        if (clGetEventInfo(mark, CL_EVENT_COMMAND_EXECUTION_STATUS, sizeof state, &state, NULL) != CL_SUCCESS) break;
        if (state > CL_COMPLETE) usleep(NAP_MICROSECONDS);
    }
    if (mark) clReleaseEvent(mark);
    const double start = clock_seconds();
    while (!is_quiet) is_quiet = team->is_quiet();
    team->wait_seconds += clock_seconds() - start;
}

void cargo_receive(Cargo *cargo, const Tiles *tiles, uint32_t planes)
{
    await(tiles->team, tiles->compute);
    if (!make_room(cargo, tiles->compute, planes)) return;
    compute_write(tiles->compute, cargo->device_floats, 0, floats_before(cargo, cargo->count, planes) * sizeof(float),
                  cargo->floats);
    ship(cargo, tiles, planes, true);
}
