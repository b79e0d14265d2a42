#include "sim/lbm/halo_buffer.h"

#include <stdlib.h>
#include <unistd.h>

#include "core/base/assert.h"
#include "core/base/clock.h"

enum { NAP_MICROSECONDS = 300 };

bool halo_buffer_add(HaloBuffer *halo_buffer, int rank, int slot, int rows, Error *error)
{
    ASSERT(slot >= 0 && slot != REMOTE_SLOT);
    if (halo_buffer->count == halo_buffer->room) {
        HaloEntry *grown = realloc(halo_buffer->list, (size_t)(2 * halo_buffer->room + 64) * sizeof *grown);
        if (!grown) return OUT_OF_MEMORY(error);
        halo_buffer->list = grown;
        halo_buffer->room = 2 * halo_buffer->room + 64;
    }
    halo_buffer->list[halo_buffer->count] = (HaloEntry){slot, rows, halo_buffer->count, rank};
    halo_buffer->count++;
    return true;
}

/* Until the buffer is sealed, `rows_before` holds the order in which the entries were added. */
static int by_rank(const void *first, const void *second)
{
    const HaloEntry *a = first, *b = second;
    return a->rank != b->rank ? a->rank - b->rank : a->rows_before - b->rows_before;
}

bool halo_buffer_seal(HaloBuffer *halo_buffer, const Tiles *tiles, Error *error)
{
    compute_release(tiles->compute, &halo_buffer->device_list);
    halo_buffer->rows = 0;
    if (!halo_buffer->count) return true;
    qsort(halo_buffer->list, (size_t)halo_buffer->count, sizeof *halo_buffer->list, by_rank);
    for (HaloEntry *entry = halo_buffer->list; entry < halo_buffer->list + halo_buffer->count; entry++) {
        entry->rows_before = halo_buffer->rows;
        halo_buffer->rows += __builtin_popcount((unsigned)entry->rows);
    }
    const size_t bytes = (size_t)halo_buffer->count * sizeof *halo_buffer->list;
    halo_buffer->device_list = compute_raw_buffer(tiles->compute, bytes);
    compute_write(tiles->compute, halo_buffer->device_list, 0, bytes, halo_buffer->list);
    return compute_check(tiles->compute, error);
}

void halo_buffer_free(HaloBuffer *halo_buffer, Compute *compute)
{
    compute_release(compute, &halo_buffer->device_list);
    compute_release(compute, &halo_buffer->device_floats);
    free(halo_buffer->list);
    free(halo_buffer->floats);
    *halo_buffer = (HaloBuffer){0};
}

static size_t floats_before(const HaloBuffer *halo_buffer, int index, uint32_t planes)
{
    const size_t rows = (size_t)(index < halo_buffer->count ? halo_buffer->list[index].rows_before : halo_buffer->rows);
    return HALO_STAMPS * (size_t)index + rows * TILE_X * (size_t)__builtin_popcount(planes);
}

static bool make_room(HaloBuffer *halo_buffer, Compute *compute, uint32_t planes)
{
    const size_t count = floats_before(halo_buffer, halo_buffer->count, planes);
    if (count <= halo_buffer->float_room) return count > 0;
    compute_release(compute, &halo_buffer->device_floats);
    free(halo_buffer->floats);
    halo_buffer->float_room = count + count / 8;
    halo_buffer->device_floats = compute_raw_buffer(compute, halo_buffer->float_room * sizeof(float));
    if ((halo_buffer->floats = malloc(halo_buffer->float_room * sizeof(float)))) return true;
    halo_buffer->float_room = 0;
    return compute_note(compute, CL_OUT_OF_HOST_MEMORY, "making room for a message");
}

static void copy_rows(const HaloBuffer *halo_buffer, const Tiles *tiles, uint32_t planes, int unpacks)
{
    ASSERT(halo_buffer->device_list);
    const Argument arguments[] = {
        ARGUMENTS(halo_buffer->device_list, halo_buffer->device_floats, planes, __builtin_popcount(planes), unpacks)};
    tiles_launch_items(tiles, halo_buffer->count,
                       program_get(tiles->compute, "kernels/sim/lbm/halo.cl", tiles->dimensions), "copy_halo_rows",
                       arguments, 5);
}

static void post(const HaloBuffer *halo_buffer, Communicator *communicator, uint32_t planes, bool sends)
{
    for (int first = 0, end = 0; first < halo_buffer->count; first = end) {
        while (end < halo_buffer->count && halo_buffer->list[end].rank == halo_buffer->list[first].rank) end++;
        const size_t start = floats_before(halo_buffer, first, planes),
                     bytes = (floats_before(halo_buffer, end, planes) - start) * sizeof(float);
        communicator->post(halo_buffer->list[first].rank, sends, halo_buffer->floats + start, bytes);
        if (sends) communicator->bytes_sent += (double)bytes;
    }
}

void halo_buffer_send(HaloBuffer *halo_buffer, const Tiles *tiles, uint32_t planes)
{
    if (!make_room(halo_buffer, tiles->compute, planes)) return;
    copy_rows(halo_buffer, tiles, planes, false);
    compute_read(tiles->compute, halo_buffer->device_floats, 0,
                 floats_before(halo_buffer, halo_buffer->count, planes) * sizeof(float), halo_buffer->floats);
    post(halo_buffer, tiles->communicator, planes, true);
}

void halo_buffer_expect(HaloBuffer *halo_buffer, const Tiles *tiles, uint32_t planes)
{
    if (make_room(halo_buffer, tiles->compute, planes)) post(halo_buffer, tiles->communicator, planes, false);
}

/* Waits for all messages. They make progress only while they are polled. A CPU device may share this core, so the
 * loop sleeps while the device works, and only the time after that counts as waiting. */
static void await(Communicator *communicator, Compute *compute)
{
    cl_event mark = NULL;
    cl_int state = CL_QUEUED;
    if (clEnqueueMarkerWithWaitList(compute->queue, 0, NULL, &mark) != CL_SUCCESS) state = CL_COMPLETE;
    clFlush(compute->queue);
    bool is_quiet;
    while (!(is_quiet = communicator->is_quiet()) && state > CL_COMPLETE) {
        if (clGetEventInfo(mark, CL_EVENT_COMMAND_EXECUTION_STATUS, sizeof state, &state, NULL) != CL_SUCCESS) break;
        if (state > CL_COMPLETE) usleep(NAP_MICROSECONDS);
    }
    if (mark) clReleaseEvent(mark);
    const double start = clock_seconds();
    while (!is_quiet) is_quiet = communicator->is_quiet();
    communicator->wait_seconds += clock_seconds() - start;
}

void halo_buffer_receive(HaloBuffer *halo_buffer, const Tiles *tiles, uint32_t planes)
{
    await(tiles->communicator, tiles->compute);
    if (!make_room(halo_buffer, tiles->compute, planes)) return;
    compute_write(tiles->compute, halo_buffer->device_floats, 0,
                  floats_before(halo_buffer, halo_buffer->count, planes) * sizeof(float), halo_buffer->floats);
    copy_rows(halo_buffer, tiles, planes, true);
}
