/* Halo buffers: packing rows of tiles into messages to other ranks, and unpacking those that arrive. */
#pragma once

#include "sim/lbm/tiles.h"

/* Two ranks must add the tiles that they exchange in the same order. Seal the buffer after the last one. */
bool halo_buffer_add(HaloBuffer *halo_buffer, int rank, int slot, int rows, Error *error);
bool halo_buffer_seal(HaloBuffer *halo_buffer, const Tiles *tiles, Error *error);
void halo_buffer_free(HaloBuffer *halo_buffer, Compute *compute);

/* `planes` has a bit for each plane. Sending and expecting only start the messages. Receiving waits for all messages
 * that are in flight, and unpacks this buffer's. */
void halo_buffer_send(HaloBuffer *halo_buffer, const Tiles *tiles, uint32_t planes);
void halo_buffer_expect(HaloBuffer *halo_buffer, const Tiles *tiles, uint32_t planes);
void halo_buffer_receive(HaloBuffer *halo_buffer, const Tiles *tiles, uint32_t planes);
