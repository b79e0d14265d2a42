/* Rows of tiles on their way to other ranks, or from them. */
#pragma once

#include "core/base/communicator.h"
#include "core/compute/compute.h"
#include "kernels/sim/lbm/halo.h"

typedef struct Tiles Tiles;

/* One way. All zeros is empty. */
typedef struct {
    HaloEntry *list;
    int count, room, rows;
    cl_mem device_list, device_floats;
    float *floats;
    size_t float_room;
} HaloBuffer;

/* Both ends must add a pair of ranks' tiles in the same order. Seal it after the last. */
bool halo_buffer_add(HaloBuffer *halo_buffer, int rank, int position, int rows, Error *error);
bool halo_buffer_seal(HaloBuffer *halo_buffer, const Tiles *tiles, Error *error);
void halo_buffer_free(HaloBuffer *halo_buffer, Compute *compute);

/* `planes` has a bit for each. The first two start the messages. The last waits for all that are under way. */
void halo_buffer_send(HaloBuffer *halo_buffer, const Tiles *tiles, uint32_t planes);
void halo_buffer_expect(HaloBuffer *halo_buffer, const Tiles *tiles, uint32_t planes);
void halo_buffer_receive(HaloBuffer *halo_buffer, const Tiles *tiles, uint32_t planes);
