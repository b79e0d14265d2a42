/* OSC packets, through liblo. Its server cannot bind to one address, so the sockets are ours. */
#pragma once

#include "io/net/message.h"

/* Passes on each message of a packet, at once whatever its time tag. False if any was malformed or of no use. */
bool osc_unpack(uint8_t *bytes, size_t size, HearMessage hear, void *context);

/* Numbers go as floats. A packet that cannot go at once is lost. */
void osc_send(int descriptor, const Message *message);
