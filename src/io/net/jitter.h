/* The packets of Max's jit.net.send and jit.net.recv. */
#pragma once

#include "core/base/field.h"
#include "io/net/message.h"
#include "io/net/peer_message.h"

/* As a Protocol's. */
size_t jitter_measure(const uint8_t *bytes, size_t size);

/* Takes a packet that has the measured size. A matrix of one plane is walls, of two motion, and of three or four a
 * picture. False if it is malformed, or holds a NaN. */
bool jitter_unpack(const uint8_t *bytes, size_t size, PeerMessage *parcel);

/* Passes on a parcel's messages, and gives the count of those that were malformed or of no use. */
int jitter_read_messages(const PeerMessage *parcel, HearMessage hear, void *context);

/* As four planes of char: alpha, red, green, blue. */
void jitter_pack_picture(Text *bytes, const Picture *picture, double milliseconds);
/* As float32, with its rows in the order that they have. */
void jitter_pack_field(Text *bytes, const Field *field, double milliseconds);
