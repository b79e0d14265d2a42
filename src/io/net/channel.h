/* TCP peers that may come, stall and go, kept by a thread of their own. No call here waits for one. */
#pragma once

#include <stdint.h>

#include "core/base/text.h"
#include "io/net/socket.h"

typedef struct Channel Channel;

/* The functions run on the channel's thread. */
typedef struct {
    const char *name; /* for the log */
    void *context;
    int most_peers; /* of a listener, up to 4. A new one then takes the place of the most silent */
    /* The size of the packet that starts with these bytes, as far as they tell; 0 if it is malformed or too large.
     * NULL throws away all that comes. */
    size_t (*measure)(const uint8_t *bytes, size_t size);
    bool (*take)(void *context, const uint8_t *bytes, size_t size);
    /* Adds the packet that channel_send has asked for. */
    void (*make)(void *context, Text *bytes);
} Protocol;

/* Refuses a port that is taken. One that does not listen keeps calling until it is answered. */
Channel *channel_open(const Endpoint *endpoint, bool listens, Protocol protocol, Error *error);
void channel_close(Channel *channel);

/* True if a peer is there and the last packet has gone. The caller may then prepare what `make` reads, and send. */
bool channel_is_ready(const Channel *channel);
void channel_send(Channel *channel);

/* The packets that were malformed or cut off since the last call. */
int channel_dropped(Channel *channel);
