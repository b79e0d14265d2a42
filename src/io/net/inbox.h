/* Datagrams, gathered on a thread of their own so that none is lost during a long frame. */
#pragma once

#include <stdint.h>

#include "io/net/socket.h"

typedef struct Inbox Inbox;

/* `sender` differs from one address and port to the next. False if the packet was malformed. */
typedef bool (*TakePacket)(void *context, uint8_t *bytes, size_t size, uint32_t sender);

Inbox *inbox_open(const Endpoint *endpoint, Error *error);
void inbox_close(Inbox *inbox);

/* Hands over all that has come since the last call. Gives the count of packets that were malformed or found no room. */
int inbox_empty(Inbox *inbox, TakePacket take, void *context);
