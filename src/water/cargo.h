/* Rows of tiles on their way to other ranks, or from them. */
#pragma once

#include "base/team.h"
#include "compute/compute.h"
#include "kernels/water/shipment.h"

typedef struct Tiles Tiles;

/* One way. All zeros is empty. */
typedef struct {
    Shipment *list;
    int count, room, rows;
    cl_mem device_list, device_floats;
    float *floats;
    size_t float_room;
} Cargo;

/* Both ends must add a pair of ranks' tiles in the same order. Seal it after the last. */
bool cargo_add(Cargo *cargo, int rank, int place, int rows, Error *error);
bool cargo_seal(Cargo *cargo, const Tiles *tiles, Error *error);
void cargo_free(Cargo *cargo, Compute *compute);

/* `planes` has a bit for each. The first two start the messages. The last waits for all that are under way. */
void cargo_send(Cargo *cargo, const Tiles *tiles, uint32_t planes);
void cargo_expect(Cargo *cargo, const Tiles *tiles, uint32_t planes);
void cargo_receive(Cargo *cargo, const Tiles *tiles, uint32_t planes);
