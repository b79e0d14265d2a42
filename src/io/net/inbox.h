/* A UDP receive queue. A thread of its own drains the socket, so that a long frame does not overflow the kernel's
 * buffer. */
#pragma once

#include <stdint.h>

#include "io/net/socket.h"

typedef struct Inbox Inbox;

/* Handles one datagram. `sender` is a hash of its address and port. Returns false if the packet was malformed. */
typedef bool (*DatagramHandler)(void *context, uint8_t *bytes, size_t size, uint32_t sender);

Inbox *inbox_open(const Endpoint *endpoint, Error *error);
void inbox_close(Inbox *inbox);

/* Passes on every datagram since the last call. The queue holds 512 kB; the result counts the packets that did not
 * fit, and those that were malformed. */
int inbox_drain(Inbox *inbox, DatagramHandler take, void *context);
