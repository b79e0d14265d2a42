/* OSC packets, through liblo. Its server cannot bind to one address, so the sockets are ours. */
#pragma once

#include "io/net/message.h"

/* Passes each message of a packet to the handler at once, whatever its time tag. Returns false if any was malformed
 * or not understood. */
bool osc_unpack(uint8_t *bytes, size_t size, MessageHandler handler, void *context);

/* Sends a message without blocking, with its numbers as floats. One that cannot be sent is dropped and logged,
 * unless the cause is only that nobody listens. */
void osc_send(int descriptor, const Message *message);
