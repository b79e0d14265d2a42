/* The packets of Max's jit.net.send and jit.net.recv. */
#pragma once

#include "core/base/field.h"
#include "io/net/message.h"
#include "io/net/peer_message.h"

/* Finds a packet's size from its first bytes, as Protocol in channel.h asks. */
size_t jitter_packet_size(const uint8_t *bytes, size_t size);

/* Decodes a whole packet. A matrix of one plane is walls, one of two is motion, and one of three or four is a
 * picture; a large matrix is subsampled. Returns false if the packet is malformed or holds a NaN. */
bool jitter_unpack(const uint8_t *bytes, size_t size, PeerMessage *received);

/* Appends the latency packet with which a receiver answers a matrix, as Protocol in channel.h asks. */
void jitter_reply(const uint8_t *bytes, size_t size, double began, double taken, Text *replies);

/* Passes each of the peer's Max messages to the handler. Returns how many were malformed or not understood. */
int jitter_read_messages(const PeerMessage *received, MessageHandler handler, void *context);

/* Appends a matrix of four planes of char: alpha, red, green, blue. */
void jitter_pack_picture(Text *bytes, const Picture *picture, double milliseconds);
/* Appends a float32 matrix, with the field's rows in the order that they have in memory. */
void jitter_pack_field(Text *bytes, const Field *field, double milliseconds);
